// Which places answer a query, best first. MiniSearch finds and weighs each word.
Book.makeIndex = (pages) => {
  const { telling, subjectOf, othersFor, compounds, stemOf, isGreek } = Book.words;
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
  const whole = index.addAllAsync(parts.map((part, id) => ({ ...part, id })), { chunkSize: 15 });

  const inCode = (text) => compounds(text).filter((whole) => whole.includes("_"));
  const phraseOf = (text) => ` ${[...telling(text).map(({ stem }) => stem), ...inCode(text)].join(" ")} `;

  /** A place counts for most if the query is its name, or a term that it defines. */
  function asPhrase(part, phrase) {
    const { name, terms, text } = part;
    part.phrases ??= [[name, ...name.split(/[:·]/)], terms.split("\n"), [text]].map((texts) => texts.map(phraseOf));
    const points = (all, is, has) => (all.includes(phrase) ? is : all.some((one) => one.includes(phrase)) ? has : 0);
    return 1 + points(part.phrases[0], 3, 1) + points(part.phrases[1], 2.5, 0.5) + points(part.phrases[2], 0.5, 0.5);
  }

  /** For each place that has this word, one like it, or a whole that it is part of, the best of MiniSearch's results. */
  function placesOf(stem, wholes = []) {
    // A word that the course lacks may be half typed, or misspelt.
    const isLoose = !known.has(stem) && !isGreek(stem) && /^\D\D/.test(stem);
    const how = { tokenize: (term) => [term], boost: { name: 3, terms: 2 } };
    const found = index.search(stem, { ...how, prefix: isLoose, fuzzy: isLoose && stem.length > 4 && 0.2 });
    const alike = [...othersFor(stem), ...wholes].flatMap((other) => index.search(other, { ...how, boostTerm: () => 0.7 }));
    return new Map([...found, ...alike].sort((a, b) => a.score - b.score).map((one) => [one.id, one]));
  }

  /** Each {part, terms}, where `terms` are the words that matched. */
  function find(typed) {
    const query = subjectOf(typed);
    const words = telling(query);
    // "counter example" may be one word here.
    const joined = (k) => (words[k] && words[k + 1] ? [stemOf(words[k].word + words[k + 1].word)] : []);
    const sought = new Map(words.map(({ stem }, k) => [stem, [...joined(k - 1), ...joined(k)]]));
    for (const whole of compounds(query)) if (known.has(whole)) sought.set(whole, []);
    const found = new Map();
    for (const places of [...sought].map((word) => placesOf(...word))) {
      const rarity = Math.log(1 + parts.length / places.size) ** 2;
      for (const [id, { score, terms }] of places) {
        const sum = found.get(id) ?? { part: parts[id], points: 0, rarity: 0, terms: [] };
        found.set(id, { ...sum, points: sum.points + score, rarity: sum.rarity + rarity, terms: [...sum.terms, ...terms] });
      }
    }
    // A place should have all the words, and above all the rare ones.
    const best = () => [...found.values()].sort((a, b) => b.score - a.score);
    for (const one of found.values()) one.score = one.part.weight * one.points * one.rarity ** 2;
    const phrase = phraseOf(query);
    for (const one of best().slice(0, REREAD)) one.score *= asPhrase(one.part, phrase);
    return best();
  }

  return { find, whole };
};
