"""Time from a slider's event to redrawn pixels, against redrawing the still with Matplotlib."""

import statistics
import time

from playwright.sync_api import sync_playwright

import mutlib
from mutlib.papers.guild import PollinatorGuild
from mutlib.papers.lattice_gas import LatticeGas
from mutlib.papers.robber import PlantPollinatorRobber
from mutlib.publishing.pdf import QUIET, find_chromium

GAS = LatticeGas(1.2, 1.2, 10, 10, 0.001, 0.001, 0.8, 0.8)
GUILD = PollinatorGuild(1, 1, 0.6, r=[1, 1], a=[2.45, 2.45])
ROBBER = PlantPollinatorRobber(1, 0.45, 0.45, 0.01, 0.55, 0.3, 0.74, 12.4, 0.35, 0.2, 50)
CASES = {
    "lattice Fig 2b": (16, GAS, {"sliders": {"e1": (4, 12)}, "t_end": 40}),
    "guild Fig 5": (
        50,
        GUILD,
        {
            "sliders": {"a31": (2.3, 2.6)},
            "start": (0.45, 0.2, 0.02),
            "t_end": 2000,
            "compare": True,
        },
    ),
    "robber Fig 3": (
        50,
        ROBBER,
        {"sliders": {"a31": (0.4, 15)}, "start": (10, 10, 10), "t_end": 300, "log": True},
    ),
}

# Reading a pixel back makes each canvas finish drawing before the clock stops.
SWEEP = """async () => {
  const input = document.querySelector("input[type=range]"), times = [];
  for (let k = 0; k <= 100; k++) {
    await new Promise(requestAnimationFrame);
    const began = performance.now();
    input.value = Number(input.min) + (input.max - input.min) * k / 100;
    input.dispatchEvent(new Event("input"));
    for (const canvas of document.querySelectorAll("canvas")) {
      canvas.getContext("2d").getImageData(0, 0, 1, 1);
    }
    times.push(performance.now() - began);
  }
  return times;
}"""


def main() -> None:
    """Print a row for each kind of explorer."""
    rows = []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET).new_page()
        for name, (budget, model, options) in CASES.items():
            widget = mutlib.explore(model, **options)
            page.set_content(widget._repr_mimebundle_()[0]["text/html"])
            times = page.evaluate(SWEEP)
            began = time.perf_counter()
            widget._repr_mimebundle_()
            peer, ours = 1000 * (time.perf_counter() - began), statistics.median(times)
            rows.append((name, ours, max(times), budget, peer, peer / ours))
    header = ["explorer", "median ms", "worst ms", "budget ms", "Matplotlib ms", "ratio"]
    print(mutlib.Table(header, rows, digits=3))


if __name__ == "__main__":
    main()
