const escapeHtml = (text: string): string => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

export class Html {
  constructor(readonly markup: string) {}
}

/** A template whose values are text, unless they are `html` themselves. */
export function html(parts: TemplateStringsArray, ...values: unknown[]): Html {
  const render = (value: unknown): string => (value instanceof Html ? value.markup : escapeHtml(String(value)));
  return new Html(String.raw({ raw: parts }, ...values.map((value) => [value].flat().map(render).join(''))));
}

export function page(title: string, body: Html, status = 200): Response {
  const { markup } = html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>${title}</title>
<style>body { font: 1rem/1.5 system-ui; max-width: 40rem; margin: 3rem auto } td, th { padding-right: 2rem; text-align: left }</style>
<h1>${title}</h1>
${body}
</html>`;
  return new Response(markup, { status, headers: { 'content-type': 'text/html; charset=utf-8' } });
}

export function redirect(location: string): Response {
  return new Response(null, { status: 303, headers: { location } });
}
