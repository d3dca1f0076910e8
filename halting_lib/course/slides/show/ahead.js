// Fetch a deck's pictures and fonts before they are needed, so that it outlasts the server.

const pictures = new WeakMap(); // for each text cell, its source and its images as they last arrived

async function fetchPictures(cell, rendermime, { MimeModel }) {
  const { source } = cell.sharedModel;
  if (cell.type !== "markdown" || !/!\[|<img/i.test(source)) return;
  const text = rendermime.createRenderer("text/markdown");
  await text.renderModel(new MimeModel({ data: { "text/markdown": source } }));
  const images = [...text.node.querySelectorAll("img")];
  text.dispose();
  await Promise.allSettled(images.map((image) => image.decode()));
  const before = keptFor(cell);
  pictures.set(cell, { source, images: images.map((image, k) => (image.naturalWidth ? image : before[k])) });
}

function keptFor(cell) {
  const kept = pictures.get(cell);
  return kept?.source === cell.sharedModel.source ? kept.images : [];
}

/** Jupyter gives a picture a new address each time that it draws a text, so no cache can help. */
export function useKeptPictures(cell, node) {
  const kept = keptFor(cell);
  node.querySelectorAll("img").forEach((image, k) => kept[k] && image.replaceWith(kept[k]));
}

/** MathJax arrives with the first formula, and each of its fonts with the first symbol that needs it. */
async function fetchFonts({ latexTypesetter }) {
  await latexTypesetter?.typeset(document.createElement("div"));
  for (const font of document.fonts) font.load().catch(() => {});
}

export async function fetchAhead(panel, jupyter) {
  await panel.context.ready;
  const cells = panel.isDisposed ? [] : [...panel.model.cells];
  if (!cells.some((cell) => cell.getMetadata("slideshow"))) return;
  const { rendermime } = panel.content;
  await Promise.allSettled(cells.map((cell) => fetchPictures(cell, rendermime, jupyter)));
  await fetchFonts(rendermime).catch(() => {});
}
