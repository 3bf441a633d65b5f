// The explorer as an anywidget: its values and start are shared with Python.

import { Explorer } from "./explorer.js";

function render({ model, el }) {
  let sending = false;
  const explorer = new Explorer(el, model.get("_config"), ({ values, start }) => {
    sending = true;
    model.set("values", values);
    model.set("start", start);
    sending = false;
    model.save_changes();
  });
  const receive = () => {
    if (!sending) {
      explorer.change({ values: model.get("values"), start: model.get("start") }, false);
    }
  };
  model.on("change:values", receive);
  model.on("change:start", receive);
  receive();
  return () => explorer.close();
}

export default { render };
