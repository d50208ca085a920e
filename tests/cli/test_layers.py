"""What the architecture page says of who includes whom."""

import re


def included(root, folder):
    texts = (path.read_text() for path in (root / "host" / folder).glob("*pp"))
    return {name for text in texts for name in re.findall(r'#include "(\w+)/', text)}


def test_the_proof_includes_nothing_that_guesses(root):
    tools = {"core", "graph", "space"}
    assert included(root, "proof") == tools | {"proof"}
    assert all(included(root, folder) <= tools for folder in tools)


def test_only_the_recipes_know_the_kind_of_input(root):
    for path in *root.glob("host/hubs/*"), *root.glob("host/swaps/*"):
        assert not re.search(r"(Point|Graph)Instance|\bInput\b|dynamic_cast", path.read_text()), (
            path
        )


def test_no_two_types_have_one_name(root):
    places = {}
    for folder in "cuda", "host", "include", "python":
        for path in (root / folder).rglob("*.[ch]pp"):
            pattern = (
                r"^(?:struct|class|enum class|using) (?:alignas\S* )?([A-Z]\w+) (?:final )?[{:=]"
            )
            for name in re.findall(pattern, path.read_text(), re.M):
                places.setdefault(name, set()).add(path.name)
    assert len(places) > 200
    assert {name: files for name, files in places.items() if len(files) > 1} == {}


def test_onetbb_is_reached_in_one_place(root):
    """Any other call could hang in a forked child, or pass a container's quota."""
    sources = [
        path
        for folder in ("cuda", "host", "include", "python")
        for path in root.glob(f"{folder}/**/*pp")
    ]
    users = {path.name for path in sources if "tbb::" in path.read_text()}
    assert users == {"scheduler.hpp", "scheduler.cpp"}


def test_the_readers_have_no_circle_of_includes(root):
    order = ["text", "files", "dataset", "tables", "clouds", "graphs", "writers", "detect", "uses"]
    for rank, folder in enumerate(order):
        texts = [path.read_text() for path in (root / "host/io" / folder).iterdir()]
        assert set(re.findall(r'#include "io/([\w.]+)', "".join(texts))) <= set(order[: rank + 1])
