"""Marks homework.cpp as a teacher would. Usage: marking_test.py HOMEWORK"""

import json
import subprocess
import sys
import tempfile
import unittest

HOMEWORK = sys.argv.pop(1)


def call(*arguments):
    return subprocess.run([HOMEWORK, *arguments], capture_output=True, text=True, check=False)


def answer(*arguments):
    return json.loads(call(*arguments, "--json").stdout)


def mark(name, max_n=1024):
    return answer("verify", name, "--strict", "--max-n", str(max_n))["programs"][0]


def repeat(report):
    return subprocess.run(report["repeat_with"], shell=True, capture_output=True, text=True,
                          check=False)


class Marking(unittest.TestCase):
    def test_right_programs_pass(self):
        for name in ("blocks", "unloads-its-result", "neighbours"):
            report = mark(name, 16384)
            self.assertEqual((report["verdict"], report["repeat_with"]), ("holds", None), name)
            self.assertIn("at every n up to 64 and at odd sizes", report["notes"][-1])

    def test_a_failure_is_shrunk_and_its_command_repeats_it(self):
        for name, verdict, ending, printed in (
                ("in-32-bits", "wrong-answer", r"--values=-?\d{10}", "WRONG"),
                ("zero-for-no-key", "wrong-answer", "--values=0", "WRONG"),
                ("it's odd", "wrong-answer", "--values=[01,]{13}", "WRONG"),
                ("shares-a-read", "conflict", "--values=0", "read-read"),
                ("wrong-from-3000", "wrong-answer", "--n 3000 --input random", "WRONG")):
            with self.subTest(name):
                report = mark(name, 4096)
                self.assertEqual(report["verdict"], verdict)
                self.assertRegex(report["repeat_with"], ending + r"( --seed \d+)? --machine \w+$")
                repeated = repeat(report)
                self.assertEqual(repeated.returncode, 1)
                self.assertIn(printed, repeated.stdout)

    def test_the_text_has_the_command_too(self):
        done = call("verify", "zero-for-no-key")
        self.assertEqual(done.returncode, 1)
        self.assertIn(f"Repeat it with: {mark('zero-for-no-key')['repeat_with']}\n", done.stdout)

    def test_a_crash_or_an_exception_at_a_small_size_is_a_wrong_answer(self):
        for name, words in (("crashes-on-one-key", "crashes"), ("throws-on-one-key", "second key")):
            report = mark(name)
            self.assertEqual(report["verdict"], "wrong-answer")
            self.assertIn(words, report["reason"])
            self.assertNotEqual(repeat(report).returncode, 0)
        self.assertEqual(call("verify", "always-throws").returncode, 2)

    def test_work_on_the_host_after_the_last_step_is_uncounted(self):
        for name in ("ends-on-the-host", "all-on-the-host"):
            report = mark(name)
            self.assertEqual(report["verdict"], "uncounted")
            self.assertIn("the control code before the answer", report["reason"])

    def test_growth_is_judged_on_runs_of_equal_keys(self):
        self.assertEqual(mark("walks-its-run")["verdict"], "exceeds-bound")

    def test_each_block_has_a_processor(self):
        cost = answer("run", "blocks", "--n", "1024")["cost"]
        self.assertEqual(cost["processors"], 103)
        self.assertEqual([one["time"] for one in cost["phases"] if one["name"] == "blocks"], [11])
        self.assertEqual(mark("blocks")["processors"], [11, 19, 32, 57, 103])


class TraceOfAPhase(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.trace = folder.name + "/run.jsonl"
        call("run", "blocks", "--n", "16", "--trace", self.trace)

    def test_has_its_steps_and_its_control_code(self):
        found = answer("trace", self.trace, "--phase", "fol")
        self.assertEqual([step["step"] for step in found["steps"]], [1, 2])
        self.assertEqual(len(found["accesses"]), 3 * 3 + 1)
        text = call("trace", self.trace, "--phase", "blocks").stdout
        self.assertIn("sums", text)
        self.assertNotIn("add the back half", text)
        self.assertNotIn("After the last step", text)

    def test_goes_with_other_conditions(self):
        found = answer("trace", self.trace, "--phase", "fold", "--step", ":1", "--processor", "0")
        self.assertEqual(([step["step"] for step in found["steps"]], len(found["accesses"])),
                         ([1], 3))

    def test_an_unknown_phase_is_refused(self):
        done = call("trace", self.trace, "--phase", "sort")
        self.assertEqual(done.returncode, 2)
        self.assertIn("no phase has 'sort' in its name", done.stderr)


unittest.main()
