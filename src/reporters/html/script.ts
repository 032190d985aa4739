/** What the page does beyond being read: stepping through the differences, and selecting within one pane. */
export const SCRIPT = `
const stops = [...document.querySelectorAll(".stop")];
let current = -1;

// A reader who has scrolled away from the current difference goes on from what is in sight.
function origin(direction) {
  const box = stops[current]?.getBoundingClientRect();
  if (box ? box.bottom > 0 && box.top < innerHeight : scrollY === 0) return current;
  const firstInSight = stops.findIndex((stop) => stop.checkVisibility() && stop.getBoundingClientRect().top > 0);
  return (firstInSight < 0 ? stops.length : firstInSight) - (direction > 0 ? 1 : 0);
}

function step(direction) {
  const target = Math.max(0, Math.min(stops.length - 1, origin(direction) + direction));
  const stop = stops[target];
  if (!stop) return;
  stops[current]?.classList.remove("current");
  current = target;
  stop.classList.add("current");
  for (let fold = stop.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  stop.scrollIntoView({ block: stop.offsetHeight > innerHeight / 2 ? "start" : "center" });
}

for (const [id, direction] of [["previous", -1], ["next", 1]]) {
  const button = document.getElementById(id);
  if (button && stops.length > 0) Object.assign(button, { hidden: false, onclick: () => step(direction) });
}

addEventListener("keydown", ({ key, ctrlKey, metaKey, altKey }) => {
  const direction = { n: 1, j: 1, p: -1, k: -1 }[key];
  if (direction && !ctrlKey && !metaKey && !altKey) step(direction);
});

addEventListener("mousedown", ({ target }) => {
  document.body.dataset.pane = target.closest(".line")?.classList[1] ?? "";
});
`;
