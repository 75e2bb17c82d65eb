// The lists of commands and of findings.

/** How many lines of commands are laid out at a time. */
const PAGE_LINES = 100;

/**
 * The commands that led to screen `index`. The last screen also has those that followed it.
 * @param {number} index
 */
function listCommands(index) {
  const list = byId("commands");
  byId("commands-title").textContent = `Commands behind screen ${index + 1}`;
  list.replaceChildren(commandLines(index));
  // The lines that drew the screen are the last ones.
  const foot = list.scrollHeight;
  if (index === times.length - 1 && data.commands[index + 1][1] !== "") {
    list.append(element("p", "quiet", "After this screen:"), commandLines(index + 1, -Infinity));
  }
  list.scrollTop = foot - list.clientHeight;
}

/**
 * The commands between the two screens that `time` lies between, with the last one by then marked.
 * @param {number} time
 */
function listCommandsAround(time) {
  const list = byId("commands");
  const group = lastBy(times, time - 1) + 1;
  const beyond = data.cut !== null && time > data.cut;
  byId("commands-title").textContent = `Commands around ${seconds(time)}`;
  list.replaceChildren(beyond ? element("p", "quiet", "They were left out.") : commandLines(group, time));
  const here = list.querySelector(".here");
  list.scrollTop = here instanceof HTMLElement ? here.offsetTop - list.clientHeight / 2 : 0;
}

/**
 * A page of a group's lines, with buttons for more.
 * @param {number} group
 * @param {number} [marked] The time to show and mark. Without it, the last lines are shown.
 */
function commandLines(group, marked) {
  const [leftOut, text] = data.commands[group];
  const lines = text.split("\n").slice(0, -1);
  const here = marked === undefined ? lines.length : lastBy(lines.map(parseFloat), marked);
  /** @type {(from: number, to: number) => HTMLElement[]} */
  const rows = (from, to) =>
    lines.slice(from, to).map((line, n) => {
      const [time, chips, code, meaning] = line.split("\t");
      const cells = [(Number(time) / 1e9).toFixed(6), chips && `chip ${chips}`, code, meaning];
      return element("tr", from + n === here ? "here" : "", ...cells.map((cell) => element("td", "", cell)));
    });
  let from = clamp(here - PAGE_LINES / 2, 0, lines.length - PAGE_LINES);
  let to = Math.min(lines.length, from + PAGE_LINES);
  const table = element("table", "", ...rows(from, to));
  const [earlier, later] = [element("button", "", ""), element("button", "", "")];
  const offer = () => {
    earlier.textContent = `Show more of ${counted(from, "earlier line")}`;
    later.textContent = `Show more of ${counted(lines.length - to, "later line")}`;
    earlier.hidden = from === 0;
    later.hidden = to === lines.length;
  };
  earlier.onclick = () => {
    const end = from;
    from = Math.max(0, from - 10 * PAGE_LINES);
    table.prepend(...rows(from, end));
    offer();
  };
  later.onclick = () => {
    const start = to;
    to = Math.min(lines.length, to + 10 * PAGE_LINES);
    table.append(...rows(start, to));
    offer();
  };
  offer();
  const missing = leftOut > 0 ? `${counted(leftOut, "earlier line")} left out.` : "";
  const remark = missing || (lines.length === 0 ? "None were recorded." : "");
  return element("div", "", element("p", "quiet", remark), earlier, table, later);
}

/** @param {(finding: Finding, moment: Moment, button: HTMLElement) => void} jump */
function listFindings(jump) {
  const findings = data.findings ?? [];
  for (const finding of findings) {
    const { grade, name, summary, facts, remedy } = finding;
    const buttons = finding.moments.map((moment) => {
      const button = element("button", "", `${moment.label} at ${seconds(moment.time)}`);
      button.ariaLabel = `${name}: ${button.textContent}`;
      button.onclick = () => jump(finding, moment, button);
      return button;
    });
    const heading = element("p", "", element("strong", "", name), ` ${summary}`);
    const words = element("div", "", heading, element("p", "quiet", `${facts} ${remedy}`));
    const item = element("li", grade, element("span", "grade", grade), words, ...buttons);
    byId(grade === "passed" ? "margins" : "findings").append(item);
  }
  byId("margins-box").hidden = !byId("margins").hasChildNodes();

  const tally = ["error", "warning", "note"]
    .map((grade) => ({ grade, count: findings.filter((found) => found.grade === grade).length }))
    .filter(({ count }) => count > 0);
  const clean = findings.length > 0 ? "No rule broken" : "Nothing checked";
  byId("verdict").textContent = tally.map(({ grade, count }) => counted(count, grade)).join(", ") || clean;
  byId("verdict").className = tally[0]?.grade ?? (findings.length > 0 ? "passed" : "note");
  byId("no-findings").textContent = `${clean}.`;
  byId("no-findings").hidden = tally.length > 0;
}

