// Which places answer a query, best first. MiniSearch finds and weighs them, by the words of search-words.js.
Book.makeIndex = (pages) => {
  const { telling, subjectOf, compounds, stemOf, isGreek } = Book.words;
  const REREAD = 60; // of the best places, for the query as a phrase
  const parts = pages.flatMap(({ parts, ...page }) => parts.map((part) => ({ ...page, ...part, name: part.fold ?? part.heading })));
  const known = new Set();

  /** A word is kept beside its stem, so that one which is half typed is found too. */
  function tokenize(text) {
    const terms = compounds(text);
    for (const { word, stem } of telling(text)) terms.push(stem, ...(word.length > stem.length + 1 ? [word] : []));
    for (const term of terms) known.add(term);
    return terms;
  }
  const index = new MiniSearch({ fields: ["name", "terms", "text", "title"], tokenize, processTerm: (term) => term });
  // In slices, so that what is typed meanwhile is answered from the pages read so far.
  const whole = index.addAllAsync(parts.map((part, id) => ({ ...part, id })), { chunkSize: 30 });

  const inCode = (text) => compounds(text).filter((whole) => whole.includes("_"));
  const phraseOf = (text) => ` ${[...telling(text).map(({ stem }) => stem), ...inCode(text)].join(" ")} `;

  /** A place counts for most if the query is its name, or a term that it defines. */
  function asPhrase(part, phrase) {
    const { name, terms, text } = part;
    part.phrases ??= [[name, ...name.split(/[:·]/)], terms.split("\n"), [text]].map((texts) => texts.map(phraseOf));
    const points = (all, is, has) => (all.includes(phrase) ? is : all.some((one) => one.includes(phrase)) ? has : 0);
    return 1 + points(part.phrases[0], 3, 1) + points(part.phrases[1], 2.5, 0.5) + points(part.phrases[2], 0.5, 0.5);
  }

  /** Each {part, terms}, where `terms` are the words that matched. */
  function find(typed) {
    const query = subjectOf(typed);
    const words = telling(query);
    // "counter example" may be one word here.
    const joined = words.slice(1).map(({ word }, k) => stemOf(words[k].word + word));
    const terms = [...words.map(({ stem }) => stem), ...[...compounds(query), ...joined].filter((term) => known.has(term))];
    // A word that the course lacks may be half typed, or misspelt.
    const isLoose = (term) => !known.has(term) && !isGreek(term) && /^\D\D/.test(term);
    const found = index.search(query, {
      tokenize: () => [...new Set(terms)],
      prefix: isLoose,
      fuzzy: (term) => isLoose(term) && term.length > 4 && 0.2,
      boost: { name: 3, terms: 2, title: 0.5 },
      boostDocument: (id) => parts[id].weight,
    });
    const phrase = phraseOf(query);
    for (const one of found.slice(0, REREAD)) one.score *= asPhrase(parts[one.id], phrase);
    return found.sort((a, b) => b.score - a.score).map(({ id, terms }) => ({ part: parts[id], terms }));
  }

  return { find, whole };
};
