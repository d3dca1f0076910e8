// When two spellings are one word: "Thompson’s" and "thompson", "blocks" and "block", ε and "epsilon".
Book.words = (() => {
  const GREEK = `alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma
    tau upsilon phi chi psi omega`.split(/\s+/); // in Unicode's order, from α
  const WORD = /\p{sc=Greek}|\d+(?:\.\d+)*|(?:(?!\p{sc=Greek})[\p{L}\p{M}])+(?:['’]\p{L}+)?/gu;
  const ENDINGS = [
    [/^var(?=epsilon|phi|rho|sigma|theta)/, ""], // as in LaTeX
    [/^indices$/, "index"],
    [/(?<=..)ie[sd]$/, "y"],
    [/(?<=..[^su])s$/, ""],
    [/(?<=...)iz(?=e|ing|ation)/, "is"],
    [/(?<=...)bility$/, "ble"],
    [/(?<=....)(?:ity|ly|(?<=t)ion)$|(?<=[aeiouy].*[^e])(?:ing|ed)$/, ""],
    [/(?<=...)e$|(?<=..([^s]))\1$/, ""],
  ];
  const FILLER = new Set(`a about an and are as at be by can cant could did do does doesnt dont for from happen
    happens how i if in is isnt it its just me my of on or should so that the there this to
    versus vs was we were what whats when where which who why will with would you`.split(/\s+/));
  // What makes a question of a term, though elsewhere it may be a term itself: "Definition 2", "posterior mean".
  const ASKING = /\b(?:definitions?(?!\s*\d)|defined?|meaning|explain|difference between|(?<=\bdo(?:es)?\b.*)(?:mean|stand))\b/gi;

  const NUMBERED = { thm: "theorem", prop: "proposition", cor: "corollary", lem: "lemma", def: "definition", ex: "exercise" };
  const SHORT = new RegExp(`\\b(${Object.keys(NUMBERED).join("|")})\\.?\\s*(?=\\d)`, "gi");
  // A reader may remember the thing, and not our word for it.
  const ALIKE = `arm bandit wreck, pull dive activation, optimal best, minimum min lowest least smallest,
    maximum max highest largest, normal gaussian, notation symbol, tie equal, rise increase, fall decrease,
    compute calculate find, mistake error typo depart, zero 0, prove proof, expected mean average,
    chance probability, fail break, fee cost, choose pick, simultaneously once`;

  const plain = (word) =>
    word
      .normalize("NFKD")
      .toLowerCase()
      .replace(/['’]s$|['’\p{M}]/gu, "")
      .replace(/[α-ω]/, (letter) => GREEK[letter.charCodeAt(0) - "α".charCodeAt(0)]);
  const stemOf = (word) => ENDINGS.reduce((stem, rule) => stem.replace(...rule), word);
  const seen = new Map();

  function read(spelling) {
    if (seen.has(spelling)) return seen.get(spelling);
    const word = plain(spelling);
    return seen.set(spelling, { word, stem: stemOf(word) }).get(spelling);
  }

  /** Each {word, stem, start, end} of a text. */
  const placed = (text) =>
    [...text.matchAll(WORD)].map(({ 0: spelling, index }) => ({ ...read(spelling), start: index, end: index + spelling.length }));

  /** Each {word, stem} that says what a text is about. */
  const telling = (text) => (text.match(WORD) ?? []).map(read).filter(({ word }) => !FILLER.has(word));

  function subjectOf(typed) {
    const query = typed.replace(SHORT, (_, short) => `${NUMBERED[short.toLowerCase()]} `);
    return telling(query.replace(ASKING, " ")).length ? query.replace(ASKING, " ") : query;
  }

  const groups = ALIKE.split(",").map((group) => telling(group).map(({ stem }) => stem));
  const othersFor = (stem) => groups.find((group) => group.includes(stem))?.filter((other) => other !== stem) ?? [];

  /** The stems of "multiarmed" for "multi-armed", and of a name in code, such as block_value, whole. */
  const compounds = (text) =>
    (text.match(/\b[a-z]+(?:[-–_][a-z]+)+/gi) ?? []).map((whole) => read(whole.replace(/[-–]/g, "")).stem);

  return { placed, telling, subjectOf, othersFor, compounds, stemOf, isGreek: (word) => GREEK.includes(word) };
})();
