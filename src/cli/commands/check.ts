import { runCheck, type CheckOptions } from "../../check/stages.js";
import type { DataCheckProgress } from "../../data-check/check-data.js";
import { counted } from "../../data-check/finding.js";
import { formatDiagnostic } from "../../project/diagnostics.js";

/** Says on standard error which label is being read, and says it again every few seconds while that lasts. */
function progressLines(): { show: (progress: DataCheckProgress) => void; stop: () => void } {
  let ticker: NodeJS.Timeout | undefined;
  const stop = (): void => clearInterval(ticker);
  const show = ({ label, nodes, done, total }: DataCheckProgress): void => {
    stop();
    const began = Date.now();
    console.error(`Reading ${label}: ${counted(nodes, "node")} (label ${done + 1} of ${total}).`);
    ticker = setInterval(
      () => console.error(`Still reading ${label} (${Math.round((Date.now() - began) / 1000)} s).`),
      5000,
    );
  };
  return { show, stop };
}

export async function check(path: string, flags: CheckOptions & { strict?: boolean; json?: boolean }): Promise<void> {
  const progress = progressLines();
  const print = console.log;
  // What the user's modules print as they load must not end up in the JSON.
  if (flags.json) console.log = console.info = console.error;
  const { problems, checked, skipped } = await runCheck(path, { ...flags, onProgress: progress.show }).finally(
    progress.stop,
  );
  const errors = problems.filter(({ severity }) => severity === "error").length;
  const warnings = problems.length - errors;
  const ok = errors === 0 && !(flags.strict && warnings > 0);

  if (flags.json) print(JSON.stringify({ ok, errors, warnings, checked, skipped, problems }, undefined, 2));
  else {
    for (const problem of problems) print(`${formatDiagnostic(problem)}\n`);
    if (checked.length > 0) print(`Checked ${new Intl.ListFormat("en-GB").format(checked)}.`);
    for (const what of skipped) print(`Not checked: ${what}.`);
  }
  const tally = `${counted(errors, "error")} and ${counted(warnings, "warning")}`;
  if (!ok) throw new Error(`The check failed, with ${tally}.`);
  if (!flags.json) print(`The check passed, with ${tally}.`);
}
