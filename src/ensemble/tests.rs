use std::collections::BTreeSet;
use std::time::Duration;

use fastrand::Rng;

use super::*;
use crate::notation::{Notation, testing::compile};
use crate::timeline::Performance;

fn piece(abc: &str) -> Piece {
    let text = format!("X:1\nL:1/4\n{abc}\n");
    Piece::new(&compile(Notation::Abc, &text, &Performance::AS_WRITTEN).timeline)
}

fn runs(abc: &str) -> Vec<(u64, u64, u8)> {
    piece(abc)
        .intervals
        .iter()
        .map(|it| (it.first, it.last, it.pitch))
        .collect()
}

fn solved(intervals: &[Interval], rules: &Rules) -> Result<Plan, Obstacle> {
    solve(intervals, rules, &Stop::after(Duration::MAX))
}

fn random_song(random: &mut Rng, pitches: u8, beats: u64, sparseness: u64) -> Vec<Interval> {
    let mut intervals = Vec::new();
    for pitch in 60..60 + pitches {
        let mut first = random.u64(..sparseness);
        while first < beats {
            let last = first + random.u64(..3);
            intervals.push(Interval { first, last, pitch });
            first = last + 2 + random.u64(..sparseness);
        }
    }
    intervals.sort();
    intervals
}

fn random_rules(random: &mut Rng) -> Rules {
    let pin = |random: &mut Rng| Pin {
        seat: random.u8(..3).into(),
        pitch: random.u8(60..64),
    };
    Rules {
        hold: random.u8(1..=3).into(),
        gap: random.u32(..3),
        copies: random.u8(1..=3).into(),
        players: None,
        pins: (0..random.u8(..6).saturating_sub(3))
            .map(|_| pin(random))
            .collect(),
    }
}

/// The rules as the manual states them, sharing nothing with the solver.
fn obeys(hands: &[Vec<Interval>], rules: &Rules) -> bool {
    let holds = |hand: &[Interval], pitch| hand.iter().any(|it| it.pitch == pitch);
    let has_time = |a: &Interval, b: &Interval| b.first > a.last + u64::from(rules.gap);
    hands.iter().all(|hand| {
        BTreeSet::from_iter(hand.iter().map(|it| it.pitch)).len() <= rules.hold
            && hand.iter().all(|a| {
                hand.iter()
                    .all(|b| a.pitch == b.pitch || has_time(a, b) || has_time(b, a))
                    && hands.iter().filter(|hand| holds(hand, a.pitch)).count() <= rules.copies
            })
    })
}

fn check(song: &[Interval], rules: &Rules, plan: &Plan) {
    let hands: Vec<_> = plan
        .parts
        .iter()
        .map(|part| part.intervals.clone())
        .collect();
    let mut played = hands.concat();
    played.sort();
    assert_eq!(played, song);
    assert!(
        obeys(&hands, rules) && hands.iter().all(|hand| !hand.is_empty()),
        "{rules:?} {plan:?}"
    );
    assert!(plan.lower_bound <= hands.len());
    for pin in rules
        .pins
        .iter()
        .filter(|pin| song.iter().any(|it| it.pitch == pin.pitch))
    {
        let part = plan
            .parts
            .iter()
            .find(|part| part.seat == pin.seat)
            .unwrap();
        assert!(
            part.intervals.iter().any(|it| it.pitch == pin.pitch),
            "{pin:?} {plan:?}"
        );
    }
}

fn spread(hands: &[Vec<Interval>]) -> u64 {
    let loads = hands
        .iter()
        .map(|hand| hand.iter().map(Interval::beats).sum::<u64>());
    loads.clone().max().unwrap_or(0) - loads.min().unwrap_or(0)
}

/// The number of players and the spread of every lawful way to share out `rest`, pins aside.
fn every_way(
    rest: &[Interval],
    hands: &mut Vec<Vec<Interval>>,
    rules: &Rules,
) -> BTreeSet<(usize, u64)> {
    let mut ways = BTreeSet::new();
    match rest.split_first() {
        _ if !obeys(hands, rules) => {}
        None => ways.extend([(hands.len(), spread(hands))]),
        Some((&next, rest)) => {
            for player in 0..=hands.len() {
                hands.resize(hands.len().max(player + 1), Vec::new());
                hands[player].push(next);
                ways.append(&mut every_way(rest, hands, rules));
                hands[player].pop();
            }
            hands.pop();
        }
    }
    ways
}

#[test]
fn small_songs_get_what_brute_force_finds() {
    let mut random = Rng::with_seed(1);
    for _ in 0..60 {
        let mut song = random_song(&mut random, 5, 20, 14);
        song.truncate(8);
        let mut rules = Rules {
            pins: BTreeSet::new(),
            ..random_rules(&mut random)
        };
        let ways = every_way(&song, &mut Vec::new(), &rules);
        rules.players = random.bool().then(|| random.u8(1..8).into());
        let best = ways
            .iter()
            .find(|way| rules.players.is_none_or(|it| it == way.0));
        let found = solved(&song, &rules).ok().map(|plan| {
            check(&song, &rules, &plan);
            assert_eq!(
                plan.lower_bound,
                ways.first().unwrap().0,
                "{rules:?} {song:?}"
            );
            let hands: Vec<_> = plan.parts.into_iter().map(|part| part.intervals).collect();
            (hands.len(), spread(&hands))
        });
        assert_eq!(found.as_ref(), best, "{rules:?} {song:?}");
    }
}

#[test]
fn larger_songs_obey_every_rule_and_pin_the_same_way_each_time() {
    let mut random = Rng::with_seed(2);
    let mut plans = 0;
    for _ in 0..16 {
        let (song, rules) = (
            random_song(&mut random, 9, 60, 30),
            random_rules(&mut random),
        );
        let answer = solved(&song, &rules);
        assert_eq!(answer, solved(&song, &rules));
        assert!(answer.is_ok() || !rules.pins.is_empty());
        plans += answer
            .map(|plan| check(&song, &rules, &plan))
            .iter()
            .count();
    }
    assert!(plans > 10);
}

#[test]
fn with_no_time_the_answer_is_valid_and_claims_nothing() {
    let song = random_song(&mut Rng::with_seed(3), 40, 2000, 80);
    let rules = Rules {
        copies: 2,
        ..Rules::default()
    };
    let plan = solve(&song, &rules, &Stop::after(Duration::ZERO)).unwrap();
    check(&song, &rules, &plan);
    assert!(plan.cut_short && !plan.is_optimal());
}

#[test]
fn beats_follow_the_meter_and_the_bar_lines() {
    assert_eq!(
        runs("M:4/4\nK:C\nC/D/ C z C|"),
        [(0, 0, 62), (0, 1, 60), (3, 3, 60)]
    );
    assert_eq!(
        runs("M:6/8\nK:C\nC3/2 D3/2|[M:2/4]E F|").last(),
        Some(&(3, 3, 65))
    );
    // The pickup is half of beat 0, and the repeat sign falls in the middle of beat 2.
    let split = runs("M:2/4\nK:C\n|:C/|D E/:|");
    assert_eq!(split[..4], [(0, 0, 60), (1, 1, 62), (2, 2, 60), (2, 2, 64)]);
    let beats = piece("M:4/4\nK:C\nC/|D4|E4|").beats;
    assert_eq!(
        [0, 1, 6].map(|it| beats.place(it)),
        [(0, 4), (1, 1), (2, 2)]
    );
    assert_eq!([0, 1, 6].map(|it| beats.start_of(it)), [0.0, 0.5, 5.5]);
}

#[test]
fn too_few_players_are_shown_the_passage() {
    let explain = |abc, players| {
        let piece = piece(abc);
        let rules = Rules {
            players: Some(players),
            gap: 0,
            ..Rules::default()
        };
        solved(&piece.intervals, &rules).unwrap_err().explain(
            &piece.beats,
            Set::Angklung,
            &Names::new(),
        )
    };
    let chord = explain("M:4/4\nK:C\nC4|z[CEG]z2|", 2);
    assert!(
        chord.starts_with("At bar 2, beat 2, 3 players are needed: 6, 10, 13"),
        "{chord}"
    );
    let triangle = explain("M:4/4\nK:C\nC4|z4|[CE]z[EG]z|[CG]z3|C4|", 2);
    assert!(
        triangle.contains("from bar 3, beat 1 to bar 4, beat 1"),
        "{triangle}"
    );
}

#[test]
fn instruments_are_named_and_transpositions_offered() {
    assert_eq!(
        Set::Angklung.names([42, 43, 54, 55, 60, 85, 86]),
        "F#2, G, F#, 1, 6, 31, D6"
    );
    assert_eq!(Set::Handbells.name(60), "C4");
    let shifts = |pitches: [u8; 2]| Set::Angklung.misfit(&pitches.into()).map(|it| it.shifts);
    assert_eq!(shifts([43, 85]), None);
    assert_eq!(shifts([60, 87]), Some(vec![-2, -3, -4, -12]));
    assert_eq!(shifts([40, 90]), Some(vec![]));
}

#[test]
fn names_and_titles_stay_text_in_the_handouts() {
    let piece = piece("T:=1+<b>\nM:4/4\nK:C\nz C2 z|");
    let plan = solved(&piece.intervals, &Rules::default()).unwrap();
    let names = Names::from([(0, "@Ani, \"<i>\"\u{1b}".into())]);
    let handout = Handout {
        piece: &piece,
        plan: &plan,
        set: Set::Angklung,
        names: &names,
        transpose: 0,
    };
    let html = handout.html();
    let page = roxmltree::Document::parse(html.split_once('\n').unwrap().1).unwrap();
    let text = |tag| {
        page.descendants()
            .find(|it| it.has_tag_name(tag))
            .and_then(|it| it.text())
    };
    assert_eq!(
        (text("h1"), text("h2")),
        (Some("=1+<b>"), Some("@Ani, \"<i>\"\u{fffd}"))
    );
    let csv = String::from_utf8(handout.csv()).unwrap();
    assert_eq!(
        csv.lines().nth(1),
        Some("'=1+<b>,\"'@Ani, \"\"<i>\"\"\u{fffd}\",6,60,1,2,2")
    );
    assert!(!handout.table().contains('\u{1b}'));
}
