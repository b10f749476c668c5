// Real VS Code with the packaged extension: code-server on the loopback address, driven through Chromium.
import assert from "node:assert/strict";
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { type Browser, chromium, type FrameLocator, type Locator, type Page } from "playwright-core";

/** Only a failing test waits this long. */
const TIMEOUT_MS = 120_000;
/** How long a keystroke gets to take effect before it is sent again. */
const ATTEMPT_MS = 5_000;
const POLL_MS = 100;

const QUIET_SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.tips.enabled": false,
  "workbench.reduceMotion": "on",
  "files.autoSave": "off",
  "editor.minimap.enabled": false,
  "extensions.ignoreRecommendations": true,
  "chat.commandCenter.enabled": false,
  "[jsonc]": {
    "editor.autoClosingBrackets": "never",
    "editor.autoClosingQuotes": "never",
    "editor.autoSurround": "never",
  },
  "git.enabled": false,
};

export class Workbench {
  private constructor(
    readonly page: Page,
    private readonly home: string,
    private readonly processes: { server: ChildProcess; browser: Browser },
  ) {}

  /** Opens a folder that holds `files`. */
  static async start(files: Record<string, string>): Promise<Workbench> {
    const home = mkdtempSync(path.join(tmpdir(), "cfg-lsp-vscode-"));
    for (const [name, text] of Object.entries(files)) write(path.join(home, "grammars", name), text);
    write(path.join(home, "data/User/settings.json"), JSON.stringify(QUIET_SETTINGS));
    const server = startCodeServer(home);
    let browser: Browser | undefined;
    try {
      const address = await listeningAddress(server);
      browser = await launchChromium();
      const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
      page.setDefaultTimeout(TIMEOUT_MS);
      await page.goto(`${address}?folder=${encodeURIComponent(path.join(home, "grammars"))}`);
      await page.getByRole("treeitem").first().waitFor();
      return new Workbench(page, home, { server, browser });
    } catch (error) {
      await shutDown(home, server, browser);
      throw error;
    }
  }

  stop(): Promise<void> {
    return shutDown(this.home, this.processes.server, this.processes.browser);
  }

  /** A page of the browser that is not VS Code. */
  newPage(): Promise<Page> {
    return this.processes.browser.newPage({ viewport: { width: 640, height: 400 } });
  }

  /** The path of a file in the open folder. */
  path(name: string): string {
    return path.join(this.home, "grammars", name);
  }

  /** The program inside the installed extension. */
  get bundledServer(): string {
    const extensions = path.join(this.home, "extensions");
    const folder = readdirSync(extensions).find((name) => name.includes("cfg-lsp"));
    return path.join(extensions, folder ?? assert.fail("the extension is not installed"), "dist/cfg-lsp");
  }

  /** The editor of the first group. */
  get editor(): Locator {
    return this.page.locator(".editor-group-container").first().locator(".editor-instance");
  }

  /** The page inside the visible webview. */
  get webview(): FrameLocator {
    return this.page
      .locator("iframe.webview.ready:visible")
      .contentFrame()
      .locator("#active-frame")
      .contentFrame();
  }

  get languageMode(): Locator {
    return this.page.locator('[id="status.editor.mode"]');
  }

  notification(text: string | RegExp): Locator {
    return this.page.locator(".notification-toast", { hasText: text });
  }

  async open(name: string): Promise<void> {
    await this.page.getByRole("treeitem", { name, exact: true }).dblclick();
    await this.editor.locator(`.monaco-editor.focused[data-uri$="/${name}"]`).waitFor();
  }

  /** Also waits until the server has read it. */
  async openGrammar(name: string): Promise<void> {
    await this.open(name);
    await this.languageMode.getByText("Context-Free Grammar").waitFor();
    await this.editor.locator(".codelens-decoration a").first().waitFor();
  }

  /** Runs an entry of the command palette. */
  async run(title: string): Promise<void> {
    await eventually(
      async () => {
        // Keys sent to a webview reach the workbench late, or not at all.
        await this.page.locator(".command-center-center").click({ timeout: ATTEMPT_MS });
        await this.pick(title, `>${title}`, ATTEMPT_MS);
      },
      () => this.page.keyboard.press("Escape"),
    );
  }

  async pick(label: string, typed = label, timeout = TIMEOUT_MS): Promise<void> {
    const picker = this.page.locator(".quick-input-widget");
    await picker.locator(".quick-input-box input").fill(typed, { timeout });
    await picker.getByText(label, { exact: true }).first().click({ timeout });
  }

  /** Lines and columns count from 1. */
  async goTo(line: number, column: number): Promise<void> {
    await this.editor.locator(".view-line").first().click();
    await this.page.keyboard.press("Control+Home");
    for (let step = 1; step < line; step++) await this.page.keyboard.press("ArrowDown");
    for (let step = 1; step < column; step++) await this.page.keyboard.press("ArrowRight");
    await this.expectCursor(line, column);
  }

  async expectCursor(line: number, column: number): Promise<void> {
    await this.page
      .locator('[id="status.editor.selection"]', { hasText: new RegExp(`Ln ${line}, Col ${column}\\b`) })
      .waitFor();
  }

  /** Presses keys until something shows: the editor closes its pop-ups whenever diagnostics arrive. */
  async pressUntil(keys: string[], shown: Locator): Promise<void> {
    await eventually(
      async () => {
        for (const key of keys) await this.page.keyboard.press(key);
        await shown.waitFor({ timeout: ATTEMPT_MS });
      },
      () => this.page.keyboard.press("Escape"),
    );
  }

  /** The entries of the light bulb's menu, while it is open. */
  get codeActions(): Locator {
    return this.page.locator(".action-widget .monaco-list-row.action");
  }

  async codeAction(title: RegExp): Promise<void> {
    const action = this.codeActions.filter({ hasText: title }).first();
    await eventually(
      async () => {
        await this.page.keyboard.press("Control+.");
        await action.waitFor({ timeout: ATTEMPT_MS });
        // The menu ignores the pointer until it has moved.
        await action.hover({ force: true, timeout: ATTEMPT_MS });
        await action.click({ timeout: ATTEMPT_MS });
      },
      () => this.page.keyboard.press("Escape"),
    );
  }

  /** The text on screen, in the order of its lines. */
  async text(editor = this.editor): Promise<string> {
    const lines = await editor
      .locator(".view-lines")
      .first()
      .locator(".view-line")
      .evaluateAll((elements: Line[]) =>
        elements.map((line) => ({ top: line.offsetTop, text: line.textContent })),
      );
    return lines
      .sort((a, b) => a.top - b.top)
      .map((line) => line.text.replaceAll("\u00a0", " "))
      .join("\n");
  }

  expectText(expected: string | RegExp, editor = this.editor): Promise<void> {
    return eventually(async () => {
      const text = await this.text(editor);
      if (typeof expected === "string") assert.equal(text, expected);
      else assert.match(text, expected);
    });
  }

  /** The editor beside the first one. */
  get sideEditor(): Locator {
    return this.page.locator(".editor-group-container").nth(1).locator(".editor-instance");
  }

  /** Replaces the folder's settings, in the editor: this build of VS Code does not watch files. */
  async configure(settings: object): Promise<void> {
    const text = JSON.stringify(settings);
    await this.run("Preferences: Open Workspace Settings (JSON)");
    const file = this.page.locator('.monaco-editor[data-uri$="settings.json"]');
    await file.and(this.page.locator(".focused")).waitFor();
    await this.page.keyboard.press("Control+A");
    await this.page.keyboard.insertText(text);
    await this.page.keyboard.press("Control+S");
    await eventually(() => {
      assert.equal(readFileSync(this.path(".vscode/settings.json"), "utf8"), text);
    });
    await this.page.locator(".tab.dirty", { hasText: "settings.json" }).waitFor({ state: "detached" });
    await this.run("View: Close Editor");
    await file.waitFor({ state: "detached" });
  }

  /** Leaves no editor open and no change unsaved. */
  async reset(): Promise<void> {
    const tabs = this.page.locator(".tabs-container .tab");
    for (let open = await tabs.count(); open > 0; open = await tabs.count()) {
      await tabs.last().click();
      await this.run("View: Revert and Close Editor");
      await eventually(async () => {
        assert.ok((await tabs.count()) < open);
      });
    }
    if (await this.page.locator(".notification-toast").count())
      await this.run("Notifications: Clear All Notifications");
  }

  /** Does nothing unless CFG_SCREENSHOTS names a folder. */
  async screenshot(name: string, page = this.page): Promise<void> {
    const folder = process.env.CFG_SCREENSHOTS;
    if (folder) await page.screenshot({ path: path.join(folder, `${name}.png`) });
  }
}

interface Line {
  offsetTop: number;
  textContent: string;
}

/** Retries a check until it stops failing. */
export async function eventually(check: () => unknown, recover?: () => Promise<void>): Promise<void> {
  const deadline = Date.now() + TIMEOUT_MS;
  for (;;) {
    try {
      await check();
      return;
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await recover?.();
    await pause(POLL_MS);
  }
}

function startCodeServer(home: string): ChildProcess {
  const command = [required("CODE_SERVER_BIN"), "--config", path.join(home, "code-server.yaml")];
  command.push("--user-data-dir", path.join(home, "data"), "--extensions-dir", path.join(home, "extensions"));
  // Without cfg-lsp on PATH, only the server inside the .vsix can answer.
  const env = { HOME: home, TMPDIR: home, PATH: "/usr/bin:/bin", EXTENSIONS_GALLERY: "{}" };
  execFileSync(process.execPath, [...command, "--install-extension", required("CFG_VSIX")], {
    env,
    timeout: TIMEOUT_MS,
  });
  const disabled = ["telemetry", "update-check", "workspace-trust", "getting-started-override", "proxy"];
  command.push(
    "--bind-addr",
    "127.0.0.1:0",
    "--auth",
    "none",
    ...disabled.map((feature) => `--disable-${feature}`),
  );
  // In a process group of its own, so that its children can be ended with it.
  return spawn(process.execPath, command, { env, detached: true, stdio: ["ignore", "pipe", "ignore"] });
}

async function listeningAddress(server: ChildProcess): Promise<string> {
  let output = "";
  server.stdout?.on("data", (chunk: Buffer) => (output += chunk.toString()));
  const address = () =>
    /listening on (http:\S+)\s/.exec(output)?.[1] ?? assert.fail(`code-server printed: ${output}`);
  await eventually(address);
  return address();
}

function launchChromium(): Promise<Browser> {
  const disabled = ["gpu", "quic", "background-networking", "component-update"];
  return chromium.launch({
    executablePath: required("CHROMIUM_BIN"),
    args: [
      ...disabled.map((feature) => `--disable-${feature}`),
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
}

async function shutDown(home: string, server: ChildProcess, browser: Browser | undefined): Promise<void> {
  await browser?.close();
  if (server.pid && server.exitCode === null && server.signalCode === null) {
    process.kill(-server.pid, "SIGKILL");
    await once(server, "exit");
  }
  rmSync(home, { recursive: true, force: true, maxRetries: 10 });
}

function write(file: string, text: string): void {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, text);
}

function required(variable: string): string {
  return process.env[variable] ?? assert.fail(`${variable} is not set: use tests/run vscode`);
}
