//! The functions that an expression can call.

mod color;
mod date;
mod geo;
mod kind;
mod list;
mod math;
mod pattern;
mod text;

use std::sync::Arc;

use callout_base::{Diagnostic, Result};

use super::{
    context::Context,
    operator::plain,
    program::{Program, run_all},
};
use crate::{Env, Value, Zone, env::HostFunction, stats::Random};

type Builtin = fn(&Call) -> Result<Value>;
type Sampler = fn(&Call, &mut Random) -> f64;

const BUILTINS: [&[(&str, Builtin)]; 8] =
    [kind::ALL, math::ALL, date::ALL, text::ALL, pattern::ALL, list::ALL, color::ALL, geo::ALL];

/// Vega's functions that need a browser, an event or one of Vega's own marks.
const NOT_STATIC: &str = "item group xy x y pinchDistance pinchAngle inScope containerSize screen windowSize \
    geoShape panLinear panLog panPow panSymlog zoomLinear zoomLog zoomPow \
    zoomSymlog treePath treeAncestors gradient copy modify vlSelectionTest vlSelectionIdTest vlSelectionResolve";

pub(super) enum Function {
    Math(fn(f64) -> f64),
    Builtin {
        run: Builtin,
        utc: bool,
    },
    /// With the seed of this place in the expression.
    Random(Sampler, u64),
    Host(HostFunction),
    IsDefined,
}

impl Function {
    pub fn named(name: &str, seed: u64, env: &Env) -> Result<Self> {
        fn find<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
            table.iter().find(|(known, _)| *known == name).map(|(_, function)| *function)
        }
        let in_utc = date::local_twin(name).and_then(|local| find(date::ALL, &local));
        let builtin = in_utc.or_else(|| BUILTINS.iter().find_map(|table| find(table, name)));
        let function = (name == "isDefined")
            .then_some(Self::IsDefined)
            .or_else(|| env.function(name).cloned().map(Self::Host))
            .or_else(|| find(math::OF_ONE_NUMBER, name).map(Self::Math))
            .or_else(|| builtin.map(|run| Self::Builtin { run, utc: in_utc.is_some() }))
            .or_else(|| find(math::SAMPLERS, name).map(|sampler| Self::Random(sampler, seed)));
        function.ok_or_else(|| {
            if NOT_STATIC.split(' ').any(|known| known == name) {
                return Diagnostic::unsupported(format!("the function {name}()"));
            } else if ["scale", "invert", "domain", "range", "bandwidth"].contains(&name) {
                return Diagnostic::unsupported(format!("{name}() in an expression that runs before scales exist"));
            }
            let builtins = BUILTINS.iter().flat_map(|table| table.iter().map(|(name, _)| *name));
            let known = builtins.chain(math::OF_ONE_NUMBER.iter().map(|(name, _)| *name)).chain(["random", "if"]);
            Diagnostic::spec(format!("unknown function \"{name}\"")).suggest(name, known)
        })
    }

    pub fn run(&self, arguments: &[Program], row: usize, context: &Context) -> Result<Value> {
        let first = || arguments.first().map_or(Ok(None), |argument| argument.run(row, context));
        let call = |utc| {
            let mut undefined = Vec::new();
            let arguments = run_all(arguments, row, context, |index| undefined.push(index))?;
            context.spend(arguments.iter().map(steps_to_scan).sum())?;
            Ok(Call { arguments, undefined, context, utc })
        };
        match self {
            Self::Math(f) => Ok(plain(f(first()?.map_or(f64::NAN, |value| value.to_number()))).into()),
            Self::IsDefined => Ok(first()?.is_some().into()),
            Self::Builtin { run, utc } => context.admit(run(&call(*utc)?)?),
            Self::Random(sample, seed) => Ok(sample(&call(false)?, &mut Random::new(*seed, row as u64)).into()),
            Self::Host(host) => host(&call(false)?.arguments),
        }
    }
}

/// A function may well go through all of a text or a list.
fn steps_to_scan(argument: &Value) -> usize {
    match argument {
        Value::Text(text) => text.len(),
        Value::List(items) => items.len() * 2,
        _ => 0,
    }
}

/// The arguments of one call. One that is left out is null.
pub(super) struct Call<'a> {
    arguments: Vec<Value>,
    /// The places of those that are `undefined`. They are null, but not as numbers or as text.
    undefined: Vec<usize>,
    context: &'a Context<'a>,
    /// Whether a date function was called by its UTC name.
    utc: bool,
}

impl Call<'_> {
    fn value(&self, index: usize) -> &Value {
        self.arguments.get(index).unwrap_or(&Value::Null)
    }

    fn given(&self, index: usize) -> Option<&Value> {
        self.arguments.get(index).filter(|value| !value.is_null())
    }

    fn number(&self, index: usize) -> f64 {
        self.arguments.get(index).filter(|_| !self.is_undefined(index)).map_or(f64::NAN, Value::to_number)
    }

    fn is_undefined(&self, index: usize) -> bool {
        self.undefined.contains(&index)
    }

    fn number_or(&self, index: usize, usual: f64) -> f64 {
        self.given(index).map_or(usual, Value::to_number)
    }

    fn text(&self, index: usize) -> Arc<str> {
        if self.is_undefined(index) { "undefined".into() } else { self.value(index).to_text() }
    }

    fn text_or(&self, index: usize, usual: &str) -> Arc<str> {
        self.given(index).map_or_else(|| usual.into(), Value::to_text)
    }

    fn list(&self, index: usize) -> &[Value] {
        self.value(index).as_list().unwrap_or_default()
    }

    fn env(&self) -> &Env {
        self.context.env
    }

    fn zone(&self) -> &Zone {
        self.env().zone().or_utc(self.utc)
    }

    /// Refuses a list of `count` items before it is made.
    fn admit_items(&self, count: usize) -> Result<()> {
        self.context.admit_bytes(count.saturating_mul(size_of::<Value>()))
    }
}
