import Anser from "anser";
import DOMPurify from "dompurify";
import hljs from "highlight.js/lib/core";
import sql from "highlight.js/lib/languages/sql";
import typescript from "highlight.js/lib/languages/typescript";
import yaml from "highlight.js/lib/languages/yaml";
import MarkdownIt from "markdown-it";

hljs.registerLanguage("sql", sql);
hljs.registerLanguage("yaml", yaml);
hljs.registerLanguage("typescript", (api) => {
  const language = typescript(api);
  const value = { scope: "subst", begin: /\$\{/, end: /\}/ };
  const template = {
    begin: /\bsql(\.fragment)?`/,
    starts: { end: /`/, subLanguage: "sql", contains: [api.BACKSLASH_ESCAPE, value] },
  };
  return { ...language, contains: [template, ...language.contains] };
});

const highlight = (source: string, language: string) =>
  hljs.getLanguage(language) ? hljs.highlight(source, { language }).value : "";
const markdown = new MarkdownIt({ html: true, highlight });

/** The one place where a notebook's own HTML enters the page. */
export function Html({ html }: { html: string }) {
  return (
    <div
      class="prose"
      dangerouslySetInnerHTML={{ __html: DOMPurify.sanitize(html, { FORBID_TAGS: ["style", "form"] }) }}
    />
  );
}

export function Markdown({ text }: { text: string }) {
  return <Html html={markdown.render(text)} />;
}

export function Code({ source, language }: { source: string; language: string }) {
  return (
    <pre
      class="code"
      dangerouslySetInnerHTML={{ __html: highlight(source, language === "sql" ? "sql" : "typescript") }}
    />
  );
}

export function Terminal({ text, kind }: { text: string; kind: "stdout" | "stderr" | "error" }) {
  return <pre class={`terminal ${kind}`}>{Anser.ansiToText(text)}</pre>;
}
