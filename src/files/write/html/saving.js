// Saves a figure as SVG or PNG.
import { find, make } from "./dom.js";

/** Pixels of the PNG to one of the figure: enough for print. */
const PNG_SCALE = 3;

/**
 * @param {string} svg
 * @returns {Promise<Blob>}
 */
async function toPng(svg) {
  const image = make("img", { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  const canvas = make("canvas", { width: image.width * PNG_SCALE, height: image.height * PNG_SCALE });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve, reject) => {
    canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error("the browser made no PNG"))));
  });
}

/**
 * @param {HTMLElement} figure
 * @param {string} extension
 */
export async function save(figure, extension) {
  const svg = new XMLSerializer().serializeToString(find("svg", SVGSVGElement, figure));
  const blob = extension === "png" ? await toPng(svg) : new Blob([svg], { type: "image/svg+xml" });
  download(blob, `${figure.id}.${extension}`);
}

/**
 * @param {Blob} blob
 * @param {string} name
 */
export function download(blob, name) {
  make("a", { href: URL.createObjectURL(blob), download: name }).click();
}
