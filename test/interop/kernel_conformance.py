"""Jupyter's own conformance tests for Assay's kernel, and the parts of the protocol that they leave out."""

import unittest

import jupyter_kernel_test
from jupyter_client.manager import start_new_kernel


class Conformance(jupyter_kernel_test.KernelTests):
    kernel_name = "assay"
    language_name = "typescript"
    file_extension = ".ts"
    code_hello_world = 'console.log("hello, world")'
    code_stderr = 'console.error("oops")'
    completion_samples = [{"text": "dbutils.widg", "matches": {"widgets"}}]
    complete_code_samples = ["1", "const a: number = 1;"]
    incomplete_code_samples = ["function f() {", "sql`SELECT"]
    invalid_code_samples = ["const = 1"]
    code_generate_error = 'throw new Error("oops")'
    code_execute_result = [{"code": "1 + 2", "result": "3"}]
    code_display_data = [{"code": "display(sql`SELECT 1 AS a`)", "mime": "text/html"}]
    code_inspect_sample = "display"


class Control(unittest.TestCase):
    def setUp(self):
        self.manager, self.client = start_new_kernel(kernel_name="assay", startup_timeout=120)
        self.addCleanup(self.manager.shutdown_kernel)
        self.addCleanup(self.client.stop_channels)

    def run_cell(self, code, on_output=lambda _: None):
        return self.client.execute_interactive(code, timeout=120, output_hook=on_output)["content"]

    def test_an_interrupt_stops_a_busy_loop_and_keeps_the_variables(self):
        def interrupt_on_output(message):
            if message["msg_type"] == "stream":
                self.manager.interrupt_kernel()

        reply = self.run_cell('const kept = 1; console.log("spinning"); while (true) {}', interrupt_on_output)
        self.assertEqual(reply["ename"], "Interrupted")
        self.assertEqual(self.run_cell("kept")["status"], "ok")

    def test_a_message_with_the_wrong_signature_does_not_run(self):
        key = self.client.session.key
        self.client.session.key = b"wrong"
        self.client.execute("globalThis.forged = true")
        self.client.session.key = key
        self.assertEqual(self.run_cell("forged")["ename"], "ReferenceError")


if __name__ == "__main__":
    unittest.main(verbosity=2)
