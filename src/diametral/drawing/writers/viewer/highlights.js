// The classes by which `picture.css` shows what is chosen, what is related to that, and what a search has found.

// The nodes in `spared` do not fade, though they are unrelated.
export function highlightChoice(picture, diagram, chosen, spared) {
  const [up, down] = chosen === null ? [new Set(), new Set()] : [diagram.upset(chosen), diagram.downset(chosen)];
  const mark = (target, states, isSpared = false) => {
    const faded = chosen !== null && !isSpared && !Object.values(states).includes(true);
    for (const [name, isOn] of Object.entries({...states, faded})) target.classList.toggle(name, isOn);
  };
  for (const [target, i] of picture.nodeShapes) {
    const isChosen = i === chosen;
    mark(target, {chosen: isChosen, up: !isChosen && up.has(i), down: !isChosen && down.has(i)}, spared.has(i));
  }
  for (const [target, [lower, upper]] of picture.edgeShapes) {
    const states = {up: diagram.hasFellowIn(up, lower), down: diagram.hasFellowIn(down, upper)};
    mark(target, states);
    if (states.up || states.down) target.parentNode.append(target);  // Over the others in its trunk.
  }
}

export function highlightMatches(picture, matches) {
  const found = new Set(matches);
  for (const [target, i] of picture.nodeShapes) target.classList.toggle("match", found.has(i));
}
