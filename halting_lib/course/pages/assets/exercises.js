// Number exercises. The build wrote the ranges that `check` goes by, and the page looks an answer up.
(() => {
  const SIGNS = { "×": "*", "·": "*", "÷": "/", "−": "-", "^": "**", ";": "," };
  const OPERATIONS = { "+": (a, b) => a + b, "-": (a, b) => a - b, "*": (a, b) => a * b, "/": (a, b) => a / b, "**": Math.pow };

  /** Typed text as tokens, by the rules of exercises/reading.py. A test holds the two together. */
  function tokensOf(typed, isOne) {
    let text = typed.trim();
    if (isOne) {
      text = text.replace(/^([1-9]\d{0,2}),(\d{3})$/, "$1$2").replace(/^(-?\d+),(\d+ ?%?)$/, "$1.$2");
      text = text.replace(/^(-?)(\d+) (\d+\/\d+)$/, "$1($2+$3)");
    }
    text = text.replace(/[×·÷−^;]/g, (sign) => SIGNS[sign]).replace(/^[≈=$]\s*|(?<=[\d%)])\.$/g, "");
    text = text.replace(/(?<=[\d)])\s*x\s*(?=[\d(.])/g, "*").replace(/,?\s+and\s+|(?<=[\d.%])\s+(?=[\d.])/g, ",");
    return text.replace(/([\d.]+)\s*%/g, "($1/100)").match(/(\d+\.?\d*|\.\d+)(e[+-]?\d+)?|\*\*|\S/gi) ?? [];
  }

  /** A number or a list. Whatever is not arithmetic comes out as NaN, and nothing is ever run. */
  function valueOf(tokens) {
    const take = (...wanted) => wanted.includes(tokens[0]) && tokens.shift();
    const apply = (sign, a, b) => ([a, b].every(Number.isFinite) ? OPERATIONS[sign](a, b) : NaN);
    const chain = (next, ...signs) => () => {
      let value = next();
      for (let sign; (sign = take(...signs)); ) value = apply(sign, value, next());
      return value;
    };
    function factor() {
      const sign = take("+", "-");
      if (sign) return apply(sign, 0, factor());
      const base = take("(") ? list(")") : take("[") ? list("]") : number(tokens.shift());
      return take("**") ? apply("**", base, factor()) : base;
    }
    const number = (token) => (/^0+[1-9]\d*$/.test(token) ? NaN : Number(token));
    const sum = chain(chain(factor, "*", "/"), "+", "-");
    function list(end) {
      const parts = [sum()];
      while (take(",") && tokens[0] !== end) parts.push(sum());
      return tokens.shift() !== end ? NaN : parts.length > 1 ? parts : parts[0];
    }
    return list(undefined);
  }

  function lookUp({ form, ranges, hint }, typed) {
    const given = [valueOf(tokensOf(typed, form === "one number"))].flat();
    if (given.length !== ranges[0].low.length || !given.every(Number.isFinite)) {
      return { status: "wrong", message: `Give ${form}.` };
    }
    const holds = ({ low, high }) => given.every((number, k) => low[k] <= number && number <= high[k]);
    return ranges.find(holds) ?? { status: "wrong", message: hint };
  }

  for (const form of Book.all("form.exercise")) {
    const [field, verdict] = Book.all("input, .verdict", form);
    const name = `exercise ${form.dataset.name}`;
    function show() {
      const { typed = "", isChecked } = Book.memory.get(name) ?? {};
      field.value = typed;
      tell(isChecked);
    }
    function tell(isChecked) {
      const { status = "", message } = isChecked ? lookUp(JSON.parse(form.dataset.key), field.value) : {};
      const word = Book.make("b", {}, status === "right" ? "✓ Right." : "✗ Not yet.");
      verdict.dataset.status = status;
      verdict.replaceChildren(...(status ? [word, ` ${message}`] : []));
    }
    form.oninput = form.onsubmit = (event) => {
      const isChecked = event.type === "submit";
      event.preventDefault();
      Book.memory.set(name, { typed: field.value, isChecked });
      tell(isChecked);
      if (isChecked) verdict.scrollIntoView({ block: "nearest" });
    };
    addEventListener("halting-cleared", show);
    show();
    form.hidden = false;
  }
})();
