// A panel's controls, as controls.py wrote them. Each has a `place`: the number of one of its stops.
Book.control = (() => {
  const SLOP = 8; // pixels that a finger may move before it has chosen a way

  /** Its track counts the steps that Jupyter's slider has, so the stops lie in proportion. */
  function slider(field, moved) {
    const labels = field.dataset.stops.split(" ");
    const positions = field.dataset.positions.split(" ").map(Number);
    let place, press;
    const control = {
      get place() {
        return place;
      },
      set place(k) {
        field.value = positions[(place = k)];
        field.setAttribute("aria-valuetext", (field.nextSibling.textContent = labels[k]));
      },
      words: () => labels[place],
    };
    control.place = positions.indexOf(Number(field.defaultValue));

    function go(k) {
      const before = place;
      control.place = k;
      if (k !== before) moved();
    }
    field.oninput = () => {
      const wanted = Number(field.value);
      const above = positions.findIndex((position) => position >= wanted);
      const below = positions.findLastIndex((position) => position <= wanted);
      if (!press) return go(wanted > positions[place] ? above : below); // a key moves at least one stop
      press.place = positions[above] - wanted < wanted - positions[below] ? above : below;
      go(press.isSliding ? press.place : place);
    };

    // A browser moves the slider as soon as a finger lands, though the finger may mean to scroll.
    field.onpointerdown = ({ pointerType, x, y }) => (press = { x, y, place, isSliding: pointerType !== "touch" });
    field.onmousedown = () => (press ??= { isSliding: true }); // a tap may come as this, afterwards
    field.onpointermove = ({ x, y }) => {
      if (!press || press.isSliding || Math.abs(x - press.x) < Math.max(SLOP, Math.abs(y - press.y))) return;
      press.isSliding = true;
      go(press.place);
    };
    field.onpointerup = ({ y }) => press && !press.isSliding && Math.abs(y - press.y) < SLOP && go(press.place);
    for (const end of ["mouseup", "touchend", "touchcancel", "keydown"]) {
      addEventListener(end, () => (press = undefined), { capture: true, passive: true });
    }

    if (positions.length <= Math.min(30, field.max - field.min)) {
      const ticks = Book.make("datalist", { id: `stops-${Math.random()}` }, ...positions.map((at) => new Option("", at)));
      field.before(ticks);
      field.setAttribute("list", ticks.id);
    }
    return control;
  }

  function menu(field, moved) {
    field.oninput = moved;
    return {
      get place() {
        return field.selectedIndex;
      },
      set place(k) {
        field.selectedIndex = k;
      },
      words: () => field.selectedOptions[0].text,
    };
  }

  /** Its place lists the buttons that were clicked. One that is off keeps the focus. */
  function buttons(field, moved) {
    const control = { place: "", buttons: Book.all("button", field.parentElement) };
    for (const button of control.buttons) {
      button.onclick = () => {
        if (button.getAttribute("aria-disabled") === "true") return;
        control.place += button.value;
        moved();
      };
    }
    return control;
  }

  return (field, moved) => {
    const { name, type, parentElement: row } = field;
    const control = { range: slider, "select-one": menu, hidden: buttons }[type](field, moved);
    return Object.assign(control, { name, type, row, start: control.place, label: row.firstChild.textContent });
  };
})();
