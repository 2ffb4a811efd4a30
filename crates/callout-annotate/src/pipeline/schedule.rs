//! Draws the annotations in an order in which each finds what it refers to.
//!
//! Whatever has a known place is drawn first. Then all waiting labels are placed in one search, which may let
//! annotations that point at them begin. Connectors come last, so two annotations may point at each other.

use callout_base::{Diagnostic, Result};

use super::{
    earlier::Records,
    instances::{self, Indicated},
    outcome::Outcome,
};
use crate::{
    arrange::{
        Arranger, Label, Owner, Steering, legends,
        notes::{self, InstanceId, Mode},
        room, text_marks,
    },
    grammar::{Endpoint, Notes},
    report::{Report, Status},
    select::{Found, Scope},
    shapes::{self, Board, Context, Turn, connector},
};

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Progress {
    Waiting,
    /// Its shapes are drawn, and its labels wait for places.
    Asking,
    /// All but its connectors are drawn.
    Placed,
    Done,
}

pub struct Schedule<'a> {
    pub notes: &'a Notes<'a>,
    scopes: &'a [Scope],
    pub progress: Vec<Progress>,
    arranger: Arranger,
    pub outcome: Outcome,
}

impl<'a> Schedule<'a> {
    pub fn new(notes: &'a Notes<'a>, scopes: &'a [Scope]) -> Self {
        let outcome = Outcome { instances: notes.list.iter().map(|_| Vec::new()).collect(), ..Outcome::default() };
        Self { notes, scopes, progress: vec![Progress::Waiting; scopes.len()], arranger: Arranger::default(), outcome }
    }

    pub fn context(&self, note: usize) -> Context<'a> {
        Context { note: &self.notes.list[note], scope: &self.scopes[note] }
    }

    /// Draws all that needs no search and waits for nothing. After this, the room that the chart must leave is known.
    pub fn draw_known(&mut self, board: &mut Board) -> Result<()> {
        if !self.notes.list.is_empty() {
            room::part_categories(board);
        }
        self.begin_ready(board, true)
    }

    /// Draws all else. Labels that are in the `earlier` report keep their places if they can.
    pub fn draw_rest(mut self, board: &mut Board, earlier: Option<&Report>) -> Result<Outcome> {
        let mut records = earlier.map(Records::of);
        loop {
            board.stage.checkpoint()?;
            let before = self.progress.clone();
            self.connect_ready(board)?;
            self.begin_ready(board, false)?;
            if self.progress != before {
                continue;
            }
            if self.arranger.waiting.is_empty() {
                break;
            }
            if let Some(records) = &mut records {
                records.recall(board.stage, self.notes, &self.outcome.instances, &mut self.arranger.waiting);
            }
            self.arranger.search(board)?;
            self.collect(board);
            self.progress.iter_mut().filter(|it| **it == Progress::Asking).for_each(|it| *it = Progress::Placed);
        }
        match self.progress.iter().position(|progress| *progress != Progress::Done) {
            Some(stuck) => Err(self.circle(stuck)),
            None => Ok(self.outcome),
        }
    }

    /// Begins the annotations that wait for nothing. The first round also has the labels that belong to none.
    fn begin_ready(&mut self, board: &mut Board, is_first: bool) -> Result<()> {
        let is_ready = |index: &usize| self.progress[*index] == Progress::Waiting && self.awaited(*index).is_none();
        let ready: Vec<usize> = (0..self.progress.len()).filter(is_ready).collect();
        let indicated: Result<Vec<_>> =
            ready.iter().map(|note| instances::indicated(board, self.context(*note))).collect();
        // A rule beyond its axis moves every mark, so all further work on this layout would be lost.
        if board.wants_longer_axis() {
            return indicated.map(drop);
        }
        let mut ids = Vec::new();
        for (&note, indicated) in ready.iter().zip(indicated?) {
            self.find_instances(board, note, indicated)?;
            let drawable = self.outcome.instances[note].iter().enumerate().filter(|(_, it)| it.is_drawable());
            ids.extend(drawable.map(|(instance, _)| InstanceId { note, instance }));
        }

        self.draw_shapes(board, &ids, Turn::OnTargets)?;
        self.set_texts(board, &ids, Mode::Fixed)?;
        self.draw_shapes(board, &ids, Turn::InFreeSpace)?;
        let stands_off = |id: &InstanceId| {
            let mut effects = self.notes.list[id.note].spec.effects();
            effects.any(|(_, effect)| shapes::turn_of(effect) == Some(Turn::StandingOff))
        };
        let (standing_off, close): (Vec<_>, Vec<_>) = ids.into_iter().partition(stands_off);
        let mut labels = self.labels(board, &close)?;
        if is_first {
            labels.extend(self.loose_labels(board)?);
        }
        self.arranger.arrange(board, labels);
        self.draw_tiers(board, standing_off)?;
        if board.wants_room() {
            return Ok(());
        }
        self.collect(board);

        ready.iter().for_each(|index| self.progress[*index] = Progress::Placed);
        for label in &self.arranger.waiting {
            if let Owner::Note { note, .. } = label.owner {
                self.progress[note] = Progress::Asking;
            }
        }
        Ok(())
    }

    /// Sets the anchored texts of some instances, and gives back all that still need a place.
    fn labels(&mut self, board: &mut Board, ids: &[InstanceId]) -> Result<Vec<Label>> {
        let mut labels = self.set_texts(board, ids, Mode::Anchored)?;
        labels.extend(self.set_texts(board, ids, Mode::Auto)?);
        labels.extend(self.badges(board, ids));
        Ok(labels)
    }

    /// The labels of direct legends and text marks.
    fn loose_labels(&mut self, board: &Board) -> Result<Vec<Label>> {
        let mut labels = legends::labels(board);
        let mut cut_off = Vec::new();
        labels.extend(text_marks::labels(board, &mut cut_off)?);
        cut_off.into_iter().for_each(|of| self.outcome.leave_out(board.stage, of));
        Ok(labels)
    }

    /// Draws brackets and arrows with their texts one by one, the shortest first, so that each rises over the last.
    fn draw_tiers(&mut self, board: &mut Board, mut ids: Vec<InstanceId>) -> Result<()> {
        let stage = board.stage;
        ids.sort_by_cached_key(|id| self.outcome.instances[id.note][id.instance].length(stage).round() as i64);
        for id in ids {
            let context = self.context(id.note);
            let instance = &mut self.outcome.instances[id.note][id.instance];
            instance.text_size = notes::text_size(board, context, instance);
            self.draw_shapes(board, &[id], Turn::StandingOff)?;
            let labels = self.labels(board, &[id])?;
            self.arranger.arrange(board, labels);
        }
        Ok(())
    }

    fn find_instances(&mut self, board: &mut Board, index: usize, indicated: Indicated) -> Result<()> {
        let context = self.context(index);
        let note = context.note;
        if !note.members.is_empty() && !note.has_effects() {
            return Ok(());
        }
        if !note.has_effects() && note.spec.id.is_none() {
            let warning = Diagnostic::spec(format!("annotation {} draws nothing", note.index)).at(&note.spec.path);
            board.stage.job.warn(warning.with_help("give it an effect, such as \"text\""));
        }
        let found = match note.wraps_members().then(|| self.members_of(index)) {
            Some(spots) if spots.is_empty() => vec![Found::miss("none of its members is drawn")],
            Some(spots) => vec![Found::of(spots)],
            None => self.find(board, context.scope, note.targets)?,
        };
        let earlier = self.outcome.instances.iter().map(Vec::len).sum();
        self.outcome.instances[index] = instances::create(board, context, found, indicated, earlier)?;
        Ok(())
    }

    fn draw_shapes(&mut self, board: &mut Board, ids: &[InstanceId], turn: Turn) -> Result<()> {
        for id in ids {
            board.stage.checkpoint()?;
            let context = self.context(id.note);
            shapes::draw(board, context, &mut self.outcome.instances[id.note][id.instance], turn)?;
        }
        Ok(())
    }

    /// Sets the texts of one mode whose place the author gave, and gives back those that need one.
    fn set_texts(&mut self, board: &mut Board, ids: &[InstanceId], mode: Mode) -> Result<Vec<Label>> {
        let mut open = Vec::new();
        for &id in ids {
            board.stage.checkpoint()?;
            let context = self.context(id.note);
            let instance = &mut self.outcome.instances[id.note][id.instance];
            let texts = context.note.spec.text.iter().map(|text| &text.0).enumerate();
            for (slot, text) in texts.filter(|(_, text)| notes::mode(context, text) == mode) {
                let Some(mut label) = notes::text_label(board, context, instance, id, slot) else {
                    instance.flag(Status::Hidden, "its text is empty");
                    continue;
                };
                match Steering::of(board.stage, context.scope, label.view, text)? {
                    Ok(steering) => label.preferences.steering = steering,
                    Err(reason) => {
                        instance.flag(Status::NoTarget, format!("its region is not on the chart: {reason}"));
                        continue;
                    }
                }
                let placement = match mode {
                    Mode::Fixed => notes::fixed_place(board, context, &label, text)?.map(Some),
                    Mode::Anchored => Ok(notes::anchored_place(board, &label)),
                    Mode::Auto => Ok(None),
                };
                match placement {
                    Ok(Some(placement)) => self.arranger.settle(board, label, placement),
                    Ok(None) => open.push(label),
                    Err(reason) => {
                        instance.flag(Status::NoTarget, format!("its position is not on the chart: {reason}"))
                    }
                }
            }
        }
        Ok(open)
    }

    fn badges(&mut self, board: &Board, ids: &[InstanceId]) -> Vec<Label> {
        let mut labels = Vec::new();
        for &id in ids {
            let context = self.context(id.note);
            let instance = &mut self.outcome.instances[id.note][id.instance];
            for badge in std::mem::take(&mut instance.badges) {
                labels.push(notes::badge_label(board, context, instance, id, badge));
            }
        }
        labels
    }

    /// Draws the labels that have found their places.
    fn collect(&mut self, board: &Board) {
        for settled in std::mem::take(&mut self.arranger.settled) {
            self.outcome.add(board, settled);
        }
    }

    fn connect_ready(&mut self, board: &mut Board) -> Result<()> {
        for index in 0..self.progress.len() {
            if self.progress[index] != Progress::Placed || self.awaited(index).is_some() {
                continue;
            }
            let context = self.context(index);
            for (slot, spec) in context.note.spec.connector.on().enumerate() {
                let from = self.find_end(board, context.scope, spec.from.as_ref())?;
                let to = self.find_end(board, context.scope, spec.to.as_ref())?;
                let miss =
                    from.iter().chain(&to).flat_map(|found| &found.misses).next().map(|miss| miss.reason.clone());
                let ends = connector::Ends { from: from.map(|found| found.spots), to: to.map(|found| found.spots) };
                for instance in self.outcome.instances[index].iter_mut().filter(|instance| instance.is_drawable()) {
                    if let Some(reason) = &miss {
                        instance.flag(Status::NoTarget, format!("an end of the connector was not found: {reason}"));
                    }
                    connector::draw(board, context, instance, slot, spec, &ends)?;
                }
            }
            self.progress[index] = Progress::Done;
        }
        Ok(())
    }

    fn find_end(&self, board: &Board, scope: &Scope, end: Option<&Endpoint>) -> Result<Option<Found>> {
        let Some(end) = end else { return Ok(None) };
        let mut all = Found::default();
        self.find(board, scope, &end.target)?.into_iter().for_each(|found| all.append(found));
        Ok(Some(all))
    }
}
