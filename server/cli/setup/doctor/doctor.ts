import { EXIT } from '../../failure.js';
import type { DaemonOptions } from '../../options.js';
import { print } from '../../output.js';
import { examine } from './examine.js';
import { linesOf } from './finding.js';

export interface DoctorOptions extends DaemonOptions {
  config?: string;
  report?: boolean;
}

export async function doctor(options: DoctorOptions): Promise<void> {
  const examination = await examine(options);
  if (options.report) {
    // A report is wanted because something is wrong, so that is no failure of this command.
    const { reportOf, reportLines } = await import('./report.js');
    const report = reportOf(examination);
    print(options, report, ...reportLines(report));
    return;
  }
  const findings = examination.findings.map((finding) => ({ ...finding, forReport: undefined }));
  const [problems = 0, warnings = 0] = ['problem', 'warning'].map(
    (wanted) => findings.filter(({ level }) => level === wanted).length,
  );
  const summary =
    problems + warnings === 0 ? 'Nothing to change.' : `Problems: ${problems}. Warnings: ${warnings}.`;
  print(options, { ok: problems === 0, findings }, ...linesOf(examination.findings), '', summary);
  if (problems > 0) process.exitCode = EXIT.failed;
}
