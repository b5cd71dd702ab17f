// The script of a page. It runs in the browser, and is bundled with the layout library.
import type { PageData } from "../data.js";
import { count, el, fold, menu, paged } from "./dom.js";
import { querySections, rejectionSection } from "./sections.js";

const data = JSON.parse(document.getElementById("data")?.textContent ?? "") as PageData;
const { problem, certificate, queries, notes, rejection } = data;
const failing = queries.findIndex(({ status }) => status === "rejected");
const certified = queries.filter(({ status }) => status === "certified").length;
const main = el("main");

function show(index: number): void {
  const query = queries.at(index);
  const sections =
    query === undefined ? [el("p", "There is no interpolation query to show.")] : querySections(query, rejection);
  main.replaceChildren(el("div", ...sections));
}

function verdict(): HTMLElement {
  if (rejection !== undefined) return el("span.verdict.bad", "rejected");
  if (certified > 0 && certified === queries.length) return el("span.verdict.good", "certified");
  return el("span.verdict", `${certified} of ${queries.length} certified`);
}

const choices = queries.map(({ line, status }, i) => `${i + 1}, on line ${line}: ${status}`);
document.title = `${problem} – craigcert`;
document.body.append(
  el(
    "div.page",
    el(
      "header",
      el("h1", problem),
      verdict(),
      el("span.muted", certificate === undefined ? "solved by craigcert" : `with ${certificate}`),
      queries.length > 1 && menu("Query", choices, Math.max(failing, 0), show),
    ),
    failing < 0 && rejection && rejectionSection(rejection),
    notes.length > 0 &&
      fold(
        "details.notes",
        [count(notes.length, "message")],
        () => [paged("div", notes, 20, (note) => el("p", note))],
        !rejection,
      ),
    main,
  ),
);
show(Math.max(failing, 0));
