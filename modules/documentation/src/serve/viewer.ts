// As text, the viewer's files become part of a bundle or an executable, so the page needs no other host.
import styles from "swagger-ui-dist/swagger-ui.css" with { type: "text" };
import script from "swagger-ui-dist/swagger-ui-bundle.js" with { type: "text" };

// The document's URL is relative, as are the page's own, so that it works under any prefix. For the same reason
// requests go to where the page came from, whatever base endpoint the document names.
const START = `const root = new URL("..", document.currentScript.src).href;
fetch(root + "openapi.json" + location.search)
  .then((response) => response.json())
  .then((spec) => {
    spec.servers = [{ url: root.slice(0, -1) }];
    SwaggerUIBundle({ spec, dom_id: "#viewer", deepLinking: true, tryItOutEnabled: true, validatorUrl: null });
  })
  .catch((error) => {
    document.getElementById("viewer").textContent = "Cannot load openapi.json: " + error.message;
  });
`;

export const ASSETS: Readonly<Record<string, string>> = {
  "swagger-ui.css": styles,
  "swagger-ui.js": script,
  "start.js": START,
};

/** `folder` leads from the page's URL to that of the assets. */
export function page(title: string, folder: string): string {
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${Bun.escapeHTML(title)}</title>
    <link rel="icon" href="data:,">
    <link rel="stylesheet" href="${folder}swagger-ui.css">
  </head>
  <body>
    <div id="viewer"></div>
    <script src="${folder}swagger-ui.js"></script>
    <script src="${folder}start.js"></script>
  </body>
</html>
`;
}
