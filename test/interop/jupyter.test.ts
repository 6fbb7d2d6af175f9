import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { promisify } from "node:util";
import { TABLE_MIME, VEGA_LITE_MIME } from "../../kernels/protocol.js";
import { bundle, REPO, runEvents, until } from "../support/cli.js";
import { makeFolder } from "../support/folders.js";
import { jobFiles } from "../support/notebooks.js";
import { launchBrowser } from "../vscode/support/browser.js";

const PYTHON = process.env.ASSAY_TEST_PYTHON;

const pythonNotebook = (...sources) =>
  JSON.stringify({
    nbformat: 4,
    metadata: { kernelspec: { name: "python3", language: "python" } },
    cells: sources.map((source) => ({ cell_type: "code", source })),
  });

describe("Jupyter", () => {
  const home = makeFolder();
  const env = {
    ...process.env,
    PATH: dirname(PYTHON) + delimiter + process.env.PATH,
    JUPYTER_DATA_DIR: home,
    JUPYTER_CONFIG_DIR: home,
    JUPYTER_RUNTIME_DIR: home,
    IPYTHONDIR: home,
  };
  const python = (args, cwd = home) => promisify(execFile)(PYTHON, args, { cwd, env });
  async function succeed(args, cwd) {
    const { code, stderr } = await bundle(args, { cwd, env });
    assert.equal(code, 0, stderr);
  }
  before(() => succeed(["kernel", "install"]));

  it("passes jupyter_kernel_test, takes interrupts, and ignores unsigned messages", async () => {
    const { stderr } = await python([join(REPO, "test/interop/kernel_conformance.py")]);
    assert.equal(stderr.match(/ \.\.\. ok$/gm).length, 11, stderr);
  });

  it("runs one job on our kernel, tslab and Python, over the same Delta table", async () => {
    const cwd = makeFolder({
      ...jobFiles(
        {
          ours: { code: "await sql`SELECT id FROM range(5)`.saveAsTable('numbers')" },
          tslab: {
            after: ["ours"],
            kernel: "tslab",
            code: `declare const process: any, require: any;
              const query = [${JSON.stringify(join(REPO, "dist/bundle.js"))}, "sql", "SELECT sum(id) AS total FROM s.numbers", "-o", "csv"];
              console.log(String(require("child_process").execFileSync(process.execPath, query)).trim());`,
          },
          python: { after: ["ours"], notebook_task: { notebook_path: "read.ipynb" } },
        },
        { parameters: [{ name: "schema", default: "s" }] },
      ),
      "read.ipynb": pythonNotebook(
        "import json, os\nfrom deltalake import DeltaTable\nschema = json.loads(os.environ['ASSAY_PARAMETERS'])['schema']",
        "table = DeltaTable(os.path.join(os.environ['ASSAY_WAREHOUSE'], 'tables', 'main', schema, 'numbers'))\nprint(sum(table.to_pyarrow_table()['id'].to_pylist()))",
      ),
    });
    const { result, printed, stderr } = await runEvents(["run", "job"], { cwd, env });
    assert.deepEqual(
      [result, printed("tslab"), printed("python")],
      ["SUCCESS", "total\n10\n", "10\n"],
      stderr,
    );
  });

  it("reports a Python error at its cell, and times out a Python task that spins", async () => {
    const cwd = makeFolder({
      ...jobFiles({
        fails: { notebook_task: { notebook_path: "fails.ipynb" } },
        spins: { timeout_seconds: 1, notebook_task: { notebook_path: "spins.py", kernel: "python3" } },
      }),
      "fails.ipynb": pythonNotebook("1", "1 / 0"),
      "spins.py": "while True: pass\n",
    });
    const { tasks, stderr } = await runEvents(["run", "job"], { cwd, env });
    assert.deepEqual(tasks, { fails: "FAILED", spins: "TIMEDOUT" });
    assert.match(stderr, /fails.ipynb \(cell 2\): ZeroDivisionError: division by zero/);
  });

  describe("with a shipped notebook", () => {
    const workspace = makeFolder();
    const file = "notebooks/telecom/Silver_Transactions.ipynb";
    before(async () => {
      await succeed(["init"], workspace);
      await succeed(
        [
          "run",
          "fraud_data_pipeline",
          "--only",
          "+Bronze_Transactions",
          "--params",
          "devices=100,transactions=2000",
        ],
        workspace,
      );
      await succeed(["convert", file.replace(".ipynb", ".nb.ts")], workspace);
      await python(["-m", "jupyter", "execute", "--inplace", file], workspace);
    });

    it("runs under nbclient, and gives a table and a chart", () => {
      const outputs = JSON.parse(readFileSync(join(workspace, file), "utf8")).cells.flatMap(
        (cell) => cell.outputs ?? [],
      );
      assert.ok(outputs.some(({ data }) => data?.[TABLE_MIME]?.totalRows > 0));
      assert.ok(outputs.some(({ data }) => data?.[VEGA_LITE_MIME]?.data.values.length > 0));
    });

    it("shows them in JupyterLab", async () => {
      const token = randomUUID();
      const settings = [
        "--ip=127.0.0.1",
        "--port=0",
        "--no-browser",
        "--allow-root",
        `--IdentityProvider.token=${token}`,
        "--LabApp.extension_manager=readonly",
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
      ];
      const lab = spawn(PYTHON, ["-m", "jupyterlab", ...settings], {
        cwd: workspace,
        env,
        stdio: ["ignore", "ignore", "pipe"],
      });
      let log = "";
      lab.stderr.on("data", (text) => (log += text));
      const browser = await launchBrowser();
      try {
        const [address] = await until(() => /http:\/\/127\.0\.0\.1:[1-9]\d*/.exec(log));
        // Tall, because JupyterLab draws only the cells in view.
        const page = await browser.newPage({ viewport: { width: 1200, height: 6000 } });
        page.setDefaultTimeout(120_000);
        await page.goto(`${address}/lab/tree/${file}?token=${token}`);
        assert.ok((await page.locator(".jp-RenderedHTML table tbody tr").first().innerText()).length > 0);
        await page.locator(".jp-RenderedVegaCommon5 :is(canvas, svg.marks)").first().waitFor();
      } finally {
        await browser.close();
        lab.kill();
        await once(lab, "exit");
      }
    });
  });
});
