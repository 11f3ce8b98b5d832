"""The links, paths and tables of the manual in the checkout."""

import tempfile
import unittest
from pathlib import Path

import manual

ROOT = Path(__file__).resolve().parents[2]


class Manual(unittest.TestCase):
    def test_every_link_and_path_leads_somewhere(self):
        for page in manual.pages(ROOT):
            with self.subTest(page.name):
                self.assertEqual(manual.broken_links(page), [])
                self.assertEqual(manual.missing_paths(page, ROOT), [])

    def test_the_readme_lists_every_page(self):
        readme = (ROOT / "README.md").read_text(encoding="utf-8")
        for page in ROOT.glob("docs/*.md"):
            self.assertIn(f"(docs/{page.name})", readme)

    def test_no_measured_table_is_empty(self):
        for page in manual.pages(ROOT):
            self.assertNotRegex(manual.prose(page), r"-->\s*<!-- end of table", page.name)

    def test_faults_are_noticed(self):
        with tempfile.TemporaryDirectory() as folder:
            page = Path(folder) / "page.md"
            page.write_text("# A `Title`, too\n[a](#a-title-too) [b](#other) [c](gone.md) "
                            "`tools/gone`\n```sh\nls\n```\n\n```text\npage.md\n```\n")
            self.assertEqual(manual.broken_links(page), ["#other", "gone.md"])
            self.assertEqual(manual.missing_paths(page, ROOT), ["tools/gone"])
            self.assertEqual(manual.examples(page),
                             [manual.Example("page.md:3", "sh", "ls\n", "page.md\n")])


if __name__ == "__main__":
    unittest.main()
