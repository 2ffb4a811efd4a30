//! Annotations as the targets of others: what each has to wait for, and what it then finds.

use callout_base::{Diagnostic, Result};

use super::schedule::{Progress, Schedule};
use crate::{
    arrange::notes::standing,
    grammar::{Referent, Target, TargetKind},
    report::EffectKind,
    select::{self, Found, Scope, Spot, SpotKind},
    shapes::Board,
};

impl Schedule<'_> {
    /// An annotation that must get further before the place of `referent` is known.
    fn holds_up(&self, referent: Referent) -> Option<usize> {
        let note = &self.notes.list[referent.note];
        let needed = match referent.effect.map(|effect| effect.kind) {
            _ if self.notes.standing_text(referent).is_some() => Progress::Waiting,
            Some(EffectKind::Enclosure | EffectKind::Indicator | EffectKind::Inset) => Progress::Asking,
            Some(EffectKind::Connector) => Progress::Done,
            _ => Progress::Placed,
        };
        let members = || note.members.iter().find_map(|member| self.holds_up(Referent { note: *member, effect: None }));
        let own = (self.progress[referent.note] < needed).then_some(referent.note);
        own.or_else(|| members().filter(|_| !note.has_effects()))
    }

    /// An annotation that `index` is waiting for.
    pub(super) fn awaited(&self, index: usize) -> Option<usize> {
        let note = &self.notes.list[index];
        let blocks = |id: &str| self.holds_up(self.notes.referent(id));
        if self.progress[index] != Progress::Waiting {
            return note.connected_ids().find_map(|id| blocks(id));
        }
        let mut members = note.members.iter().copied().filter(|_| note.wraps_members() && note.has_effects());
        note.references().find_map(|id| blocks(id)).or(members.find(|member| self.progress[*member] < Progress::Placed))
    }

    /// The error for annotations that wait for each other.
    pub(super) fn circle(&self, stuck: usize) -> Diagnostic {
        let mut chain = vec![stuck];
        while let Some(next) = chain.last().and_then(|last| self.awaited(*last)) {
            let start = chain.iter().position(|earlier| *earlier == next);
            chain.push(next);
            if let Some(start) = start {
                chain.drain(..start);
                break;
            }
        }
        let names: Vec<_> = chain.iter().map(|note| self.notes.list[*note].name()).collect();
        Diagnostic::spec(format!("the position of an annotation depends on itself: {}", names.join(" -> ")))
            .at(&self.notes.list[chain[0]].spec.path)
            .with_help("give one of them a fixed position, or join them with a connector's \"connect_to\"")
    }

    /// What each of some targets finds, other annotations among them.
    pub(super) fn find(&self, board: &Board, scope: &Scope, targets: &[Target]) -> Result<Vec<Found>> {
        let find = |target: &Target| match &target.0 {
            TargetKind::AnnotationMarker(reference) => {
                match self.spots_of(board, self.notes.referent(&reference.id))? {
                    spots if spots.is_empty() => Ok(Found::miss(format!("\"{}\" is not drawn", reference.id.value))),
                    spots => Ok(Found::of(spots)),
                }
            }
            kind => select::find(board.stage, scope, kind),
        };
        targets.iter().map(find).collect()
    }

    fn spots_of(&self, board: &Board, referent: Referent) -> Result<Vec<Spot>> {
        let context = self.context(referent.note);
        let mut spots = Vec::new();
        if let Some(text) =
            self.notes.standing_text(referent).filter(|_| self.progress[referent.note] == Progress::Waiting)
        {
            for cell in &context.scope.cells {
                let figure = standing(board, context, text, cell.view)?;
                spots.extend(figure.map(|figure| Spot::new(figure, cell.view, SpotKind::Annotation)));
            }
            return Ok(spots);
        }
        for member in context.note.members.iter().filter(|_| !context.note.has_effects()) {
            spots.extend(self.spots_of(board, Referent { note: *member, effect: None })?);
        }
        for instance in &self.outcome.instances[referent.note] {
            let drawn = match referent.effect {
                Some(effect) => instance.drawn.iter().find(|it| it.kind == effect.kind && it.slot == Some(effect.slot)),
                None => instance.principal(),
            };
            match drawn {
                Some(drawn) => spots.push(Spot {
                    datum: instance.group.spots.first().map(|spot| spot.datum.clone()).unwrap_or_default(),
                    color: instance.color,
                    ..Spot::new(drawn.figure.clone(), instance.group.view, SpotKind::Annotation)
                }),
                None if referent.effect.is_none() && context.note.spec.text.is_empty() => {
                    spots.extend(instance.group.spots.iter().cloned())
                }
                None => {}
            }
        }
        Ok(spots)
    }

    /// All that the members of a composite point at and drew.
    pub(super) fn members_of(&self, note: usize) -> Vec<Spot> {
        let mut spots = Vec::new();
        for member in &self.notes.list[note].members {
            spots.extend(self.members_of(*member));
            for instance in &self.outcome.instances[*member] {
                let view = instance.group.view;
                let shapes = instance.drawn.iter().filter(|drawn| drawn.kind != EffectKind::Connector);
                spots.extend(instance.group.spots.iter().cloned());
                spots.extend(shapes.map(|drawn| Spot::new(drawn.figure.clone(), view, SpotKind::Annotation)));
            }
        }
        spots
    }
}
