// The page as one document, so that it has nothing to load.

import { createHash } from "node:crypto";
import { script, style } from "#inspector-page";
import { GRAPH_STYLE } from "../graph/theme.js";

const css = GRAPH_STYLE + style;
const ICON = `<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 24 24'><rect width='24' height='24' rx='6' fill='#5b4bd6'/><path d='M13.5 4 7 13.5h4.2L10.5 20l6.5-9.5h-4.2z' fill='#fff'/></svg>`;

export const DOCUMENT = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Rulewright inspector</title>
<link rel="icon" href="data:image/svg+xml,${encodeURIComponent(ICON)}">
<style>${css}</style>
<body>
<noscript>The inspector needs JavaScript.</noscript>
<script type="module">${script}</script>
`;

const hashOf = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

/** Only our own script and style apply, they reach only this server, and no string can become markup. */
export const POLICY = [
  "default-src 'none'",
  `script-src ${hashOf(script)}`,
  `style-src ${hashOf(css)}`,
  "connect-src 'self'",
  "img-src data:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
].join("; ");
