// Linear algebra for a few unknowns. A matrix is a flat array, row by row.

/** Replace `a` by its LU factors, and note the row swaps. */
export function factorise(a, swaps, n) {
  for (let j = 0; j < n; j++) {
    let best = j;
    for (let i = j + 1; i < n; i++) {
      if (Math.abs(a[i * n + j]) > Math.abs(a[best * n + j])) best = i;
    }
    swaps[j] = best;
    for (let k = 0; best !== j && k < n; k++) {
      const kept = a[j * n + k];
      a[j * n + k] = a[best * n + k];
      a[best * n + k] = kept;
    }
    for (let i = j + 1; i < n; i++) {
      const factor = a[i * n + j] /= a[j * n + j];
      for (let k = j + 1; k < n; k++) a[i * n + k] -= factor * a[j * n + k];
    }
  }
}

/** Replace `b` by the solution, given what `factorise` made. */
export function solve(lu, swaps, b, n) {
  for (let i = 0; i < n; i++) {
    const kept = b[swaps[i]];
    b[swaps[i]] = b[i];
    b[i] = kept;
    for (let j = 0; j < i; j++) b[i] -= lu[i * n + j] * b[j];
  }
  for (let i = n - 1; i >= 0; i--) {
    for (let j = i + 1; j < n; j++) b[i] -= lu[i * n + j] * b[j];
    b[i] /= lu[i * n + i];
  }
}

/** Whether every eigenvalue of `a` has a real part below `limit`: Routh's test. */
export function isBelow(a, n, limit) {
  const shifted = Array.from(a, (value, k) => k % (n + 1) ? value : value - limit);
  // The characteristic polynomial, by the recurrence of Faddeev and LeVerrier.
  const coefficients = [1];
  let power = new Array(n * n).fill(0);
  for (let k = 1; k <= n; k++) {
    const previous = power.map((value, m) => m % (n + 1) ? value : value + coefficients[k - 1]);
    power = previous.map((_, m) => {
      let sum = 0;
      for (let j = 0; j < n; j++) sum += shifted[m - m % n + j] * previous[j * n + m % n];
      return sum;
    });
    coefficients.push(-power.reduce((sum, value, m) => m % (n + 1) ? sum : sum + value, 0) / k);
  }
  let [upper, lower] = [0, 1].map((parity) => coefficients.filter((_, k) => k % 2 === parity));
  for (let row = 0; row < n; row++) {
    if (!(lower[0] > 0)) return false;
    const ratio = upper[0] / lower[0];
    [upper, lower] = [lower, upper.slice(1).map((value, k) => value - ratio * (lower[k + 1] ?? 0))];
  }
  return true;
}
