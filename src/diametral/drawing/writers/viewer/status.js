// The two texts that say what is on the stage: the short status under it, and the notice at the top of the panel.
import {byId, counted, grouped} from "./dom.js";
import {wordsFor} from "./words.js";

// A screen reader speaks these again whenever they are set.
function say(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

export function showStatus({diagram, shown, chosen, isWhole}, search) {
  const {false_comparabilities: count, optimal, cone_slope: hasCones} = diagram.layout;
  const all = counted(diagram.nodes.length, wordsFor(diagram).noun);
  const facts = [isWhole ? all : `${grouped(shown.size)} of ${all}`];
  const place = search.matches.indexOf(chosen) + 1;
  const found = `${grouped(search.matches.length)} found`;
  const proved = optimal && count ? ", the fewest possible" : "";
  if (search.query) facts.unshift(place ? `${grouped(place)} of ${found}` : found);
  else if (isWhole && hasCones) facts.push(`false comparabilities: ${grouped(count)}${proved}`);
  say("status", facts.join(" · "));
}

// `tooMany` is true if the false comparabilities are asked for, and cannot all be marked.
export function showNotice(explorer, {marksFalse, tooMany}) {
  const {diagram, names, part, chosen, isCloseUp, surprise} = explorer;
  const {up, down, noun} = wordsFor(diagram);
  const sentences = [surprise];
  if (part.scope) {
    const anchor = part.anchor === chosen ? `this ${noun}` : `“${names.plain(names.of(part.anchor))}”`;
    const others = {neighbours: "its neighbours", upset: up.phrase, downset: down.phrase}[part.scope];
    sentences.push(`You see only ${anchor} and ${others}.`);
  }
  if (part.scope === "neighbours") sentences.push("Links that a longer path implies are left out.");
  if (part.least) sentences.push(`Only concepts with at least ${counted(part.least, "object")} are shown.`);
  if (marksFalse && isCloseUp) sentences.push("False comparabilities are not marked in this close-up.");
  if (tooMany) sentences.push("The false comparabilities are too many to mark or save. Choose a node to see its own.");
  say("notice", sentences.filter(Boolean).join(" "));
}
