//! The words that two sequences share, with the path of their alignment.

use std::ops::Range;

use super::axis::{Plot, Scale, position_title};
use super::canvas::{BLUE, Figure, INK, ORANGE, line, short};
use super::words::Words;
use crate::Role;
use crate::analysis::regions::Profile;
use crate::comparison::entry::Letters;
use crate::comparison::view::HitView;
use crate::values::strand::reverse_complement;
use crate::{Alphabet, Operation};

/// The width and height of the plot. Dots lie on whole pixels.
pub(super) const SIDE: f64 = 320.0;

pub(in crate::files::write) fn dot_plot(hit: &HitView, profile: &Profile) -> Figure {
    let (query, target) = (hit.query.letters(), hit.target.letters());
    let [x, y] = [target, query].map(|letters| Scale::whole_numbers(0, letters.len()));
    let plot = Plot::new([SIDE; 2], x, y);
    let titles = [Role::Target, Role::Query].map(|role| position_title(hit, role));
    let mut figure = plot.figure("Dot plot with the optimal path", [&titles[0], &titles[1]]);
    figure.rectangle(plot.area, &format!(r##"fill="#fff" stroke="{INK}""##));
    figure.stroke(
        &String::from_iter(
            profile
                .cut_at_origin(0..profile.columns())
                .map(|part| line(path(hit, profile, &part, &plot))),
        ),
        ORANGE,
        6.0,
        r#"stroke-linejoin="round""#,
    );

    let words = Words::new(hit.plan.alphabet, query, target);
    let longest = query.len().max(target.len()).max(1) as f64;
    let dot_size = short((0.8 * SIDE / longest).clamp(1.5, 5.0));
    let mut draw = |letters: Letters, colour, place: &dyn Fn(f64) -> f64| {
        let starts = words.matches(letters);
        // Where a word is shorter than a pixel, its first letter stands for it.
        let shown = if words.length as f64 * SIDE < longest {
            1
        } else {
            words.length
        };
        let points = starts
            .flat_map(|start| (0..shown).map(move |step| start.map(|at| (at + step) as f64 + 0.5)));
        let dots = dots(&plot, points.map(|[i, j]| plot.point(j, place(i))));
        figure.stroke(&dots, colour, dot_size, r#"stroke-linecap="round""#);
    };
    let shared = format!("Shared {}-mer", words.length);
    let mut keys = vec![(ORANGE, 6.0, "Optimal path"), (INK, 2.0, &shared)];
    if let (Some(Alphabet::Dna), Letters::Residues(bases)) = (hit.plan.alphabet, query) {
        let reversed = reverse_complement(bases);
        draw(Letters::Residues(&reversed), BLUE, &|at| {
            bases.len() as f64 - at
        });
        keys.push((BLUE, 2.0, "Other strand"));
    }
    draw(query, INK, &|at| at);
    figure.legend([plot.area.left, 16.0], &keys);
    figure
}

/// The corners of a `part` of the path that lie a pixel or more apart.
fn path(hit: &HitView, profile: &Profile, part: &Range<usize>, plot: &Plot) -> Vec<[f64; 2]> {
    let corner = |column: usize| {
        let column = column.clamp(part.start, part.end);
        let [x, y] =
            [Role::Target, Role::Query].map(|role| profile.edge(role, column, part) as f64);
        plot.point(x, y)
    };
    let (mut corners, mut column) = (vec![corner(0)], 0);
    for (operation, length) in hit.alignment().runs() {
        if matches!(operation, Operation::Insertion | Operation::Deletion) {
            corners.extend([corner(column), corner(column + length)]);
        }
        column += length;
    }
    corners.dedup_by(|next, last| (next[0] - last[0]).hypot(next[1] - last[1]) < 1.0);
    corners.push(corner(column));
    corners
}

/// A path with one dot on each pixel that holds a point.
fn dots(plot: &Plot, points: impl Iterator<Item = [f64; 2]>) -> String {
    let height = plot.area.bottom() as usize + 1;
    let mut marked = vec![false; height * (plot.area.right() as usize + 1)];
    for [x, y] in points {
        marked[x.round() as usize * height + y.round() as usize] = true;
    }
    let (mut path, mut last) = (String::new(), [0, 0]);
    for pixel in (0..marked.len()).filter(|&pixel| marked[pixel]) {
        let [x, y] = [pixel / height, pixel % height].map(|at| at as isize);
        path += &format!("m{} {}h0", x - last[0], y - last[1]);
        last = [x, y];
    }
    path
}
