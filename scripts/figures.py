"""Draws the manual's figures into docs/figures/. Needs the Python package and Matplotlib.

Given the path of Stanford's bunny, it also draws the README's picture.
"""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
import spancover
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import Delaunay, KDTree

FOLDER = Path(__file__).resolve().parent.parent / "docs/figures"
GREY, BLUE, RED = "#b8bec6", "#2166ac", "#d6402b"

POINTS = spancover.generate("uniform", 260, seed=3) * [2, 1]
SPANNER = spancover.spanner(POINTS)


def lines(axes: Axes, segments: Any, colour: str, width: float = 0.8) -> None:
    axes.add_collection(LineCollection(segments, colors=colour, linewidths=width))


def dots(axes: Axes, places: Any, colour: str, size: float = 6) -> None:
    x, y = np.reshape(places, (-1, 2)).T
    axes.scatter(x, y, s=size, c=colour, zorder=3, linewidths=0)


def name(axes: Axes, place: Any, text: str, colour: str = "black") -> None:
    backing = {"facecolor": "white", "edgecolor": "none", "pad": 1}
    axes.annotate(text, place, (5, 6), textcoords="offset points", color=colour, bbox=backing)


def gaps(place: Any) -> Any:
    return np.linalg.norm(POINTS - place, axis=1)


def draw_round(axes: Axes) -> None:
    shortest, reach = 0.09, 0.17
    lengths, ends = SPANNER.weights, POINTS[SPANNER.edges]
    lines(axes, ends[lengths < shortest], GREY)
    lines(axes, ends[(lengths >= shortest) & (lengths < reach)], RED)
    dots(axes, POINTS, "black", 4)
    dots(axes, POINTS[np.argsort(gaps([0.5, 0.5]))[:64]], BLUE, 16)
    axes.set_title("Grey: earlier rounds. Red: this round. Blue: one tile.", size=10)


def draw_net(axes: Axes) -> None:
    radius, net = 0.2, [0]
    for point, place in enumerate(POINTS):
        if gaps(place)[net].min() > radius:
            net.append(point)
    homes = np.array([net[gaps(place)[net].argmin()] for place in POINTS])
    lines(axes, np.stack([POINTS, POINTS[homes]], 1), GREY)
    dots(axes, POINTS, "black", 4)
    dots(axes, POINTS[net], BLUE, 30)
    centre = POINTS[net[gaps([1, 0.5])[net].argmin()]]
    axes.add_patch(Circle(tuple(centre), radius, fill=False, color=BLUE))
    axes.set_title("Blue: the net. Each point lies within the radius of its centre.", size=10)


def draw_cone(axes: Axes) -> None:
    source, anchor, stretch = np.array([0.15, 0.5]), np.array([0.5, 0.5]), 1.25
    path = np.array([source, [0.25, 0.55], [0.38, 0.46], anchor])
    length = np.linalg.norm(np.diff(path, axis=0), axis=1).sum()
    grid = np.stack(np.meshgrid(np.linspace(0, 2, 200), np.linspace(0, 1, 100)), 2)
    room = np.linalg.norm(grid - source, axis=2) - np.linalg.norm(grid - anchor, axis=2)
    axes.contourf(*grid.transpose(2, 0, 1), stretch * room - length, [0, 9], colors=["#d9e7f5"])
    lines(axes, [path], RED, 1.5)
    for place, text in (source, "source a"), (anchor, "anchor q"), ([1.5, 0.7], "target y"):
        dots(axes, place, "black", 20)
        name(axes, place, text)
    axes.set_title("One short path bridges every target in the shaded cone.", size=10)


def draw_demand(axes: Axes) -> None:
    dots(axes, POINTS, GREY)
    places = [0.3, 0.4], [1.7, 0.6]
    first, second = (POINTS[gaps(place) < 0.14] for place in places)
    lines(axes, [(a, b) for a in first for b in second], "#9cc0e0", 0.3)
    for place, members, text in zip(places, (first, second), "AB", strict=True):
        axes.add_patch(Circle((place[0], place[1]), 0.14, fill=False, color=BLUE))
        dots(axes, members, BLUE, 14)
        name(axes, np.add(place, [0, 0.14]), f"cluster {text}")
    axes.set_title("One demand stands for all these pairs.", size=10)


def draw_hub(axes: Axes) -> None:
    hub = int(gaps([1, 0.5]).argmin())
    depths, parents = dijkstra(SPANNER.to_scipy(), indices=hub, return_predecessors=True)
    lines(axes, POINTS[SPANNER.edges], "#e3e6ea")
    reached = np.flatnonzero((depths < 0.85) & (parents >= 0))
    lines(axes, np.stack([POINTS[reached], POINTS[parents[reached]]], 1), BLUE)
    for end in [0.3, 0.4], [1.7, 0.6]:
        path = [int(gaps(end).argmin())]
        while path[-1] != hub:
            path.append(parents[path[-1]])
        lines(axes, [POINTS[path]], RED, 2)
    dots(axes, POINTS[hub], "black", 40)
    name(axes, POINTS[hub], "hub")
    axes.set_title("A hub's shortest paths serve pairs on opposite sides of it.", size=10)


def draw_surface(axes: Axes) -> None:
    points, faces = spancover.read_mesh(sys.argv[1])
    cover = spancover.tree_cover(points, 1.1, faces=faces)
    used = np.unique(faces)
    ends = [-0.07, 0.14, 0.05], [0.04, 0.06, 0.04]
    source, target = (int(used[np.linalg.norm(points[used] - e, axis=1).argmin()]) for e in ends)
    faces = faces[np.argsort(points[faces, 2].mean(axis=1))]
    corners = points[faces]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    light = abs(normals @ [-0.3, 0.4, 0.87]) / np.linalg.norm(normals, axis=1)
    distances = cover.distances_from(source)[faces].mean(axis=1)
    bands = np.floor(16 * distances / distances.max())
    colours = matplotlib.colormaps["YlGnBu"](0.08 + bands / 19)[:, :3] * (
        0.45 + 0.55 * light[:, None]
    )
    axes.add_collection(
        PolyCollection(list(corners[..., :2]), facecolors=colours, antialiaseds=False)
    )
    line = cover.polyline(source, target)[:, :2]
    lines(axes, [line], RED, 2)
    dots(axes, line[[0, -1]], RED, 30)
    axes.set(xlim=(-0.1, 0.066), ylim=(0.03, 0.19))


def draw_rivals(axes: Axes) -> None:
    """A room with a door, a pillar and a plant, as a scanner sees them from above."""
    random = np.random.default_rng(2)
    walls = [
        (0, 0.55),
        (0.55, 0.55 + 0.3j),
        (0.55 + 0.45j, 0.55 + 0.9j),
        (0.55 + 0.9j, 0.9j),
        (0.9j, 0),
        (0.5j, 0.3 + 0.5j),
    ]
    places = np.concatenate(
        [
            *(np.linspace(a, b, round(55 * abs(b - a))) for a, b in walls),
            0.25 + 0.22j + 0.06 * np.exp(1j * np.linspace(0, 6, 20)),
            0.3 + 0.72j + random.normal(0, 0.03, (25, 2)) @ [1, 1j],
        ]
    )
    points = np.c_[places.real, places.imag] + random.normal(0, 0.004, (len(places), 2))
    corners = Delaunay(points).simplices
    graphs = {
        "8 nearest neighbours": np.c_[
            np.repeat(np.arange(len(points)), 8), KDTree(points).query(points, 9)[1][:, 1:].ravel()
        ],
        "Delaunay": np.stack([corners, np.roll(corners, 1, axis=1)], axis=-1).reshape(-1, 2),
        "spancover at 1.25": spancover.spanner(points).edges,
    }
    for place, (title, edges) in enumerate(graphs.items()):
        shifted, ends = (
            points + np.array([0.04 + 0.68 * place, 0.08]),
            np.unique(np.sort(edges), axis=0),
        )
        verdict = spancover.verify(points, ends, 1.25)
        worst = (
            f"stretch {verdict.worst_stretch:.2f}"
            if verdict.worst_stretch < np.inf
            else "falls apart"
        )
        lines(axes, shifted[ends], BLUE, 0.4)
        dots(axes, shifted, "black", 1.5)
        axes.text(
            0.315 + 0.68 * place,
            0.05,
            f"{title}\n{len(ends):,} edges, {worst}",
            ha="center",
            va="top",
            size=8,
        )


def save(draw: Callable[[Axes], None], suffix: str = "svg") -> None:
    figure = Figure(figsize=(6, 3.2))
    axes = figure.add_subplot(aspect="equal", xlim=(-0.02, 2.02), ylim=(-0.02, 1.02))
    axes.axis("off")
    draw(axes)
    path = FOLDER / f"{draw.__name__.removeprefix('draw_')}.{suffix}"
    figure.savefig(path, bbox_inches="tight", dpi=150, metadata={"Date": None})


if __name__ == "__main__":
    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "spancover"})
    for each in draw_round, draw_net, draw_cone, draw_demand, draw_hub:
        save(each)
    save(draw_rivals, "png")
    if len(sys.argv) > 1:
        save(draw_surface, "png")
