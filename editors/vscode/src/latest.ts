import * as vscode from "vscode";

/** Long enough to gather a burst of keystrokes, short enough to look live. */
const DELAY_MS = 120;

/** Runs a task shortly after it was last asked for, and cancels the run before it. */
export function latestOnly(task: (token: vscode.CancellationToken) => Promise<void>): {
  request: () => void;
  dispose: () => void;
} {
  let timer: NodeJS.Timeout | undefined;
  let running: vscode.CancellationTokenSource | undefined;
  const dispose = () => {
    clearTimeout(timer);
    running?.cancel();
  };
  const request = () => {
    dispose();
    timer = setTimeout(() => {
      running = new vscode.CancellationTokenSource();
      void task(running.token);
    }, DELAY_MS);
  };
  return { request, dispose };
}
