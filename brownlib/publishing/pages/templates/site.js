// JupyterLite needs a server, so a page that was opened from a folder says so instead of linking.
if (location.protocol === "file:") document.body.classList.add("from-folder");

// What is open beside the text on a wide screen starts folded on a narrow one.
for (const fold of document.querySelectorAll("details[data-open-from]")) {
  fold.open = innerWidth >= fold.dataset.openFrom;
}
