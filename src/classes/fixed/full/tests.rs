use super::relabel::{QUICK, THOROUGH};
use super::*;
use crate::job::Job;
use crate::kernel::Kernel;

/// Every structure on a shape whose sides are in ascending order, but for the identity.
fn structures(sides: [usize; 3]) -> Vec<CycleStructure> {
    let [rows, columns, symbols] = sides.map(CycleType::all);
    let mut all = Vec::new();
    for a in &rows {
        for b in &columns {
            let with = |c: &CycleType| CycleStructure::Isotopism([a, b, c].map(Clone::clone));
            all.extend(symbols.iter().map(with));
            if sides[1] == sides[2] {
                all.push(CycleStructure::Transposition([b, a].map(Clone::clone)));
            }
        }
        if sides[0] == sides[2] {
            all.push(CycleStructure::Rotation(a.clone()));
        }
    }
    all.split_off(1)
}

/// The count by each frame, lead and cut.
fn counts_by_every_tactic(run: &Run, structure: &CycleStructure) -> Vec<Integer> {
    let mut counts = Vec::new();
    for (turn, types) in frames(structure) {
        let cycles = types[0].lengths().count();
        for lead in 0..=cycles {
            let schedule = Schedule::new(Frame::new(turn, types), lead);
            let cut = lead % cycles;
            let mut finisher = Finisher::new(&schedule.steps[cut..], run);
            let openings = schedule.openings_at(run, cut).unwrap();
            let finish = |opening| finisher.finish(run, opening).unwrap();
            counts.push(openings.iter().map(finish).sum());
        }
    }
    counts
}

#[test]
fn every_axis_order_and_cut_gives_one_count() {
    let check = |run: &Run| {
        for sides in [[6, 6, 6], [8, 8, 8], [4, 7, 7], [3, 5, 8]] {
            let mut occurring = 0;
            for structure in structures(sides)
                .iter()
                .filter(|one| conditions::may_fix(one))
            {
                let counts = counts_by_every_tactic(run, structure);
                let (turn, types) = frames(structure)[0];
                let plain = plain_count(run, turn, types);
                assert!(counts.iter().all(|count| *count == plain), "{structure:?}");
                occurring += usize::from(counts[0] > 0);
            }
            assert!(occurring > 10, "{sides:?}");
        }
        Ok(())
    };
    Job::new().threads(1).run(check).unwrap();
}

/// Without merged openings, and with the last row counted a column at a time.
fn plain_count(run: &Run, turn: Turn, types: [&CycleType; 3]) -> Integer {
    let mut schedule = Schedule::new(Frame::new(turn, types), 0);
    for step in &mut schedule.steps {
        step.merges_rooms = false;
        step.keeps_axes = false;
    }
    let mut finisher = Finisher::new(&schedule.steps, run);
    let openings = schedule.openings_at(run, 0).unwrap();
    let finish = |opening| finisher.finish(run, opening).unwrap();
    openings.iter().map(finish).sum()
}

#[test]
fn the_parity_condition_bars_only_what_fixes_nothing() {
    for lengths in [
        &[2, 2, 2][..],
        &[4, 2],
        &[6],
        &[8],
        &[4, 4, 2],
        &[10],
        &[8, 4],
    ] {
        let one = CycleType::new(lengths.iter().copied());
        let structure = CycleStructure::Isotopism([one.clone(), one.clone(), one]);
        assert!(!conditions::may_fix(&structure));
        let counts = Job::new().run(|run| Ok(counts_by_every_tactic(run, &structure)));
        assert!(
            counts.unwrap().iter().all(|count| *count == 0),
            "{lengths:?}"
        );
    }
}

#[test]
fn a_board_has_one_image_on_every_back_end_and_in_any_company() {
    let kernels: Vec<_> = Kernel::available().collect();
    let types = [CycleType::new([2, 2, 2, 1, 1]), CycleType::new([1; 8])];
    for (turn, one) in [
        (Turn::None, 0),
        (Turn::ColumnsWithSymbols, 1),
        (Turn::AllThree, 0),
    ] {
        let schedule = Schedule::new(Frame::new(turn, [&types[one]; 3]), 2);
        let step = &schedule.steps[0];
        let mut boards = Vec::new();
        let (room, _) = step.open(&schedule.empty_board());
        let mut keep = |some: &mut [_]| {
            boards.extend_from_slice(some);
            Ok(())
        };
        step.fill(&room, &|| Ok(()), &mut keep).unwrap();
        assert!(boards.len() > 64);
        boards.truncate(200);
        for rounds in [QUICK, THOROUGH] {
            let mut alone = boards.clone();
            for board in alone.chunks_mut(1) {
                step.relabeller.relabel(kernels[0], board, rounds);
            }
            for &kernel in &kernels {
                let mut together = boards.clone();
                step.relabeller.relabel(kernel, &mut together, rounds);
                assert_eq!(together, alone);
            }
        }

        let first_steps = Vec::from_iter(step.choices(&room));
        let rooms = Vec::from_iter(first_steps.iter().flat_map(|room| step.choices(room)));
        let mut alone = rooms.clone();
        for room in alone.chunks_mut(1) {
            step.relabel_rooms(kernels[0], room);
        }
        for &kernel in &kernels {
            let mut together = rooms.clone();
            step.relabel_rooms(kernel, &mut together);
            assert!(together == alone);
        }
    }
}

/// These take seconds with the rows on the axis of the symbols, and minutes or hours on the others. There
/// no sample of the last map gets past the second step, so its forecast is of a second.
#[test]
fn the_transpositions_of_order_11_take_the_quick_axis() {
    let filler = |exchanges: usize, avoids_best_axis| {
        let lengths = [vec![2; exchanges], vec![1; 11 - 2 * exchanges]].concat();
        let types = [CycleType::new([1; 11]), CycleType::new(lengths)];
        let parts = parts(&CycleStructure::Transposition(types)).unwrap();
        RowFiller::new(parts[0].clone(), avoids_best_axis)
    };
    for exchanges in 1..=5 {
        let best = filler(exchanges, false).unwrap();
        let (turn, _) = frames(&best.part[0].structure)[best.tactic.frame];
        assert!(turn.keeps_rows(), "{exchanges}");
        let is_quick = |filler: RowFiller| filler.cost(1).cpu_seconds() < 10.0;
        assert!(is_quick(best) && !filler(exchanges, true).is_ok_and(is_quick));
    }
}
