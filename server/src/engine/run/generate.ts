/** The generate step of a run. */
import { Generation } from '../../generate/generation';
import { runGenerateStep } from '../../generate/step';
import type { Interpreter } from '../../interpreter/interpreter';

export function generate(cmake: Interpreter): void {
  const started = Date.now();
  runGenerateStep(new Generation(cmake), ({ problem }) => cmake.emit(problem));
  if (!cmake.hadError) cmake.status(`Generating done (${((Date.now() - started) / 1000).toFixed(1)}s)`);
}

/** CMake's last words after an error of that step. */
export function reportFailedGeneration({ observer }: Interpreter): void {
  const text = 'CMake Generate step failed.  Build files cannot be regenerated correctly.';
  observer.message({ type: 'note', level: 'NOTICE', text });
}
