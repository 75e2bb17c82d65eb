// The lists of commands and of findings.

/**
 * The commands that led to screen `index`. The last screen also has those that followed it.
 * @param {number} index
 */
function listCommands(index) {
  const behind = commandTable(index);
  const after = index === times.length - 1 && data.cut === null ? commandTable(index + 1) : [];
  const [list, none] = [byId("commands"), element("p", "quiet", "None were recorded.")];
  byId("commands-title").textContent = `Commands behind screen ${index + 1}`;
  list.replaceChildren(...(behind.length > 0 ? behind : [none]));
  // The lines that drew the screen are the last ones.
  const foot = list.scrollHeight;
  if (after.length > 0) list.append(element("p", "quiet", "After the last screen:"), ...after);
  list.scrollTop = foot - list.clientHeight;
}

/**
 * The commands between the two screens that `time` lies between, with the one under way marked.
 * @param {number} time
 */
function listCommandsAround(time) {
  const list = byId("commands");
  byId("commands-title").textContent = `Commands around ${seconds(time)}`;
  const table = commandTable(lastBy(times, time - 1) + 1, time);
  list.replaceChildren(...(table.length > 0 ? table : [element("p", "quiet", "None are in the report.")]));
  const here = list.querySelector(".here");
  list.scrollTop = here instanceof HTMLElement ? here.offsetTop - list.clientHeight / 2 : 0;
}

/**
 * @param {number} group
 * @param {number} [marked] A time.
 * @returns {HTMLElement[]}
 */
function commandTable(group, marked) {
  const [leftOut, text] = data.commands[group] ?? [0, ""];
  const lines = text.split("\n").slice(0, -1).map((line) => line.split("\t"));
  const here = marked === undefined ? -1 : lastBy(lines.map(([time]) => Number(time)), marked);
  const rows = lines.map(([time, chips, code, meaning], n) => {
    const cells = [(Number(time) / 1e9).toFixed(6), chips && `chip ${chips}`, code, meaning];
    return element("tr", n === here ? "here" : "", ...cells.map((cell) => element("td", "", cell)));
  });
  return [
    ...(leftOut > 0 ? [element("p", "quiet", `${counted(leftOut, "earlier line")} left out.`)] : []),
    ...(rows.length > 0 ? [element("table", "", ...rows)] : []),
  ];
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

