// A prediction takes a vote. The verdict waits until its panel shows the answer, or its fold is opened.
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

  let vote; // {letter, isTold}. A vote stands once its verdict has been told.
  function show() {
    const isKnown = vote && (vote.isTold || fold.open);
    for (const radio of radios) {
      radio.checked = radio.value === vote?.letter;
      radio.disabled = Boolean(vote?.isTold);
      radio.parentElement.dataset.status = !isKnown ? "" : radio.value === right ? "right" : radio.checked ? "wrong" : "";
    }
    verdict.dataset.status = !isKnown ? "" : vote.letter === right ? "right" : "wrong";
    const isLive = panel?.querySelector("[data-about]");
    const words = {
      "": vote ? `You chose ${vote.letter}. Open the answer${isLive ? " once you have tried it" : ""}.` : "",
      right: `✓ You chose ${right}, and that is right.`,
      wrong: `✗ You chose ${vote?.letter}, but the answer is ${right}.`,
    }[verdict.dataset.status];
    if (verdict.textContent !== words) verdict.textContent = words;
  }
  function cast(next) {
    memory.set(`vote ${name} ${fold.id}`, (vote = next));
    show();
  }
  function recall() {
    vote = memory.get(`vote ${name} ${fold.id}`);
    show();
  }
  const tell = () => vote && cast({ ...vote, isTold: true });

  choices.onchange = ({ target }) => cast({ letter: target.value, isTold: false });
  fold.querySelector("summary")?.addEventListener("click", () => fold.open || tell());
  fold.addEventListener("toggle", show);
  panel?.addEventListener("halting-answered", tell);
  addEventListener("halting-cleared", recall);
  recall();
}
