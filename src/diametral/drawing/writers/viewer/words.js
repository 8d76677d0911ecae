// The words for each kind of input. `up` and `down` name what is above a node in the order and what is below it,
// wherever the figure draws that. `says` tells what an edge means, given the names of its upper and its lower end.

const NEEDS = {
  noun: "node",
  up: {title: "Needed by", phrase: "all that needs it"},
  down: {title: "Needs", phrase: "all that it needs"},
  says: (upper, lower) => `${upper} needs ${lower}`,
};
const BETTER = {
  noun: "element",
  up: {title: "Better", phrase: "all that is better"},
  down: {title: "Worse", phrase: "all that is worse"},
  says: (upper, lower) => `${upper} is at least as good as ${lower} in every indicator, and better in some`,
};
const HIGHER = {
  noun: "element",
  up: {title: "Higher values", phrase: "all with higher values"},
  down: {title: "Lower values", phrase: "all with lower values"},
  says: (upper, lower) => `${upper} is at least as high as ${lower} in every indicator, and higher in some`,
};
const GENERAL = {
  noun: "concept",
  up: {title: "More general", phrase: "the more general ones"},
  down: {title: "More specific", phrase: "the more specific ones"},
  says: (upper, lower) => `${upper} has all the objects of ${lower}, and ${lower} has all the attributes of ${upper}`,
};
const ABOVE = {
  up: {title: "Above", phrase: "all above it"},
  down: {title: "Below", phrase: "all below it"},
  says: (upper, lower) => `${lower} is below ${upper}`,
};
const AFTER = {
  up: {title: "After", phrase: "all after it"},
  down: {title: "Before", phrase: "all before it"},
  says: (upper, lower) => `${lower} comes before ${upper}`,
};

const converse = ({noun, up, down, says}) => ({noun, up: down, down: up, says: (upper, lower) => says(lower, upper)});

export function wordsFor(diagram, meaning = diagram.layout.meaning ?? "order") {
  if (diagram.hasConcepts) return diagram.isDual ? converse(GENERAL) : GENERAL;
  const plain = diagram.layout.direction === "up" ? ABOVE : AFTER;
  return {
    order: {...plain, noun: "element"},
    graph: {...plain, noun: "node"},
    needs: NEEDS,
    "needed by": converse(NEEDS),
    better: BETTER,
    worse: converse(BETTER),
    higher: HIGHER,
    lower: converse(HIGHER),
  }[meaning];
}
