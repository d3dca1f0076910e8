// A prediction takes a vote. The verdict needs that and the answer, from the panel or the fold, in either order.
for (const choices of Book.all(".spread ul[data-right]")) {
  const { all, make, memory } = Book;
  const { right, name } = choices.dataset;
  const fold = document.getElementById(choices.dataset.fold);
  const follows = (first, part) => first.compareDocumentPosition(part) & Node.DOCUMENT_POSITION_FOLLOWING;
  const panel = all("figure.panel").find((part) => follows(choices, part) && follows(part, fold));

  const question = all("strong", choices.previousElementSibling ?? choices).at(-1)?.textContent;
  choices.classList.add("vote");
  choices.setAttribute("role", "radiogroup");
  choices.setAttribute("aria-label", question?.includes("?") ? question : "Your prediction");
  const radios = [...choices.children].map((choice) => {
    const radio = make("input", { type: "radio", name: choices.dataset.fold, value: choice.textContent.trim()[0] });
    choice.setAttribute("role", "none");
    choice.append(make("label", {}, radio, make("span", {}, ...choice.childNodes)));
    return radio;
  });
  const verdict = make("p", { className: "verdict" });
  verdict.setAttribute("role", "status");
  fold.before(verdict);

  const key = `vote ${name} ${fold.id}`;
  let vote; // {letter, isTold}: the reader's choice, and whether the answer has been shown. With both, it stands.
  function show() {
    const isKnown = Boolean(vote.letter && vote.isTold);
    for (const radio of radios) {
      radio.checked = radio.value === vote.letter;
      radio.disabled = isKnown;
      radio.parentElement.dataset.status = !isKnown ? "" : radio.value === right ? "right" : radio.checked ? "wrong" : "";
    }
    verdict.dataset.status = !isKnown ? "" : vote.letter === right ? "right" : "wrong";
    const isLive = panel?.querySelector("[data-about]");
    const words = {
      "": vote.letter ? `You chose ${vote.letter}. Open the answer${isLive ? " once you have tried it" : ""}.` : "",
      right: `✓ You chose ${right}, and that is right.`,
      wrong: `✗ You chose ${vote.letter}, but the answer is ${right}.`,
    }[verdict.dataset.status];
    if (verdict.textContent !== words) verdict.textContent = words;
  }
  function note(news) {
    memory.set(key, Object.assign(vote, news));
    show();
  }
  function recall() {
    vote = { ...memory.get(key) };
    vote.isTold ||= fold.open;
    show();
  }
  const tell = () => note({ isTold: true });

  choices.onchange = ({ target }) => note({ letter: target.value });
  // An arrow key would choose as it moves. When the first choice will stand, Space chooses.
  choices.onkeydown = (event) => {
    const step = { ArrowUp: -1, ArrowLeft: -1, ArrowDown: 1, ArrowRight: 1 }[event.key];
    if (!step || !vote.isTold || event.altKey || event.metaKey) return;
    event.preventDefault();
    radios.at((radios.indexOf(event.target) + step) % radios.length).focus();
  };
  fold.addEventListener("toggle", () => (vote.isTold || (fold.open && !Book.isPrinting())) && tell());
  panel?.addEventListener("halting-answered", tell);
  addEventListener("halting-cleared", recall);
  addEventListener("storage", recall); // from another tab
  recall();
}
