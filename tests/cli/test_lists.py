import pytest

CLEAN = "6\n1234\n353942783\n"
SAME = [
    ("a.txt", CLEAN.encode("utf-8-sig"), None),
    ("a.txt", CLEAN.replace("\n", "\r\n").encode("utf-16"), None),
    ("a.txt", CLEAN.encode("utf-16-be"), None),
    ("a.txt", "6\r1234\r353942783", None),
    ("a.txt", "Zahlen für später\n6\n1234\n353942783".encode("cp1252"), None),
    ("a.txt", "# mine\n\n 6 \n1,234 # grouped\n\n353,942,783\u00a0\n\x1a", None),
    ("a.txt", "My numbers, of May\nn\n2 * 3\n'1234'\n“353942783”\n", None),
    ("b.txt", "# A000000\n1 6\n2  1234\n3 353942783\n", "2"),
    ("a.csv", 'n,\n6,\n"1,234"\n353942783,,\n,,\n', None),
    ("a.csv", 'Title,,\nid,N,note\n1,6,"a, #b"\n2,"1,234"\n3,353942783.0,c\n', "n"),
    ("a.csv", 'sep=;\nid;n\n1;6\n2;="1234"\n3;3.53942783E+08\n', "2"),
    ("a.csv", 'note,n\n"two\nlines",6\na\tb; c,1234\n"say ""x""",353942783\n', "n"),
    ("a.tsv", "\tn\n\t6\n\t1234\n\t353942783\n", None),
]
WRONG = [
    ("a.csv", "6\n1,234\n", None, "line 2", "ambiguous"),
    ("a.csv", "n\n6\n1,234\n", "n", "line 3", "ambiguous"),
    ("a.csv", "1,234\n5,678\n", "1", "line 1", "ambiguous"),
    ("a.csv", "id,n\n1,6\n2,1,234\n", "n", "line 3", "ambiguous"),
    ("a.csv", "id;n\n1;1,234\n", "n", "line 2", "decimal point"),
    ("a.txt", "6\n1.23457E+11\n", None, "line 2", "spreadsheet"),
    ("a.txt", "1E+20\n", None, "line 1", "spreadsheet"),
    ("a.txt", "6\r\n\r\nseven\r\n", None, "line 3", "seven"),
    ("a.csv", "id,n\n1,about 6\n2,7\n", "n", "line 2", "about"),
    ("a.csv", "id,n\n1,\n2,7\n", "2", "line 2", "no column 2"),
    ("a.txt", "n\nabout 6\n7\n", None, "line 2", "about"),
    ("a.txt", "n\nNaN\n7\n", None, "line 2", "NaN"),
    ("a.txt", "6\n#N/A\n7\n", None, "line 2", "spreadsheet"),
    ("a.txt", "12x\n6\n", None, "line 1", "12x"),
    ("a.txt", "-5\n6\n", None, "line 1", "negative"),
    ("a.txt", "6\n0\n", None, "line 2", "at least 1"),
    ("a.txt", "1.234\n", None, "line 1", "whole"),
    ("a.txt", "2024-01-05\n", None, "line 1", "date"),
    ("b.txt", "1 6\n", None, "line 1", "--column"),
    ("b.txt", "1 6\n2 1 234\n", "2", "line 2", "ambiguous"),
    ("a.csv", "id,n\n1,6\n2,\n", "2", "line 3", "no column 2"),
    ("a.csv", "id,n\n1,6\n", "m", "line 2", "names the column"),
    ("a.txt", b"6\n77\0\n", None, "a.txt", "not text"),
    ("a.txt", "# nothing\n", None, "a.txt", "no numbers"),
]


def arguments(path, content, column):
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return ["value", "--input", path, *(["--column", column] if column else [])]


def answers(result):
    return [(row["n"], row["complexity"]) for row in result["values"]]


@pytest.mark.parametrize("name, content, column", SAME)
def test_a_saved_list_reads_like_a_clean_one(cli, tmp_path, name, content, column):
    result = cli.json(*arguments(tmp_path / name, content, column))
    assert answers(result) == [("6", 5), ("1234", 23), ("353942783", 63)]


@pytest.mark.parametrize("name, content, column, place, cause", WRONG)
def test_a_doubtful_list_is_refused(cli, tmp_path, name, content, column, place, cause):
    message = cli.refusal(*arguments(tmp_path / name, content, column))
    assert place in message and cause in message.replace(str(tmp_path), "")


def test_standard_input_follows_the_arguments(cli, tmp_path):
    (tmp_path / "list").write_text("7\n8\n")
    for words, expected in (([], "78"), (["9", "-"], "978")):
        with open(tmp_path / "list") as numbers:
            assert [n for n, _ in answers(cli.json("value", *words, stdin=numbers))] == list(
                expected
            )
