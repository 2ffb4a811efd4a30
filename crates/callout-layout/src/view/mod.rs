//! Arranges plots, guides and titles into one picture.

mod attempt;
mod axes;
mod facet;
mod fit;
mod frame;
mod grid;
mod header;
mod kept;
mod legends;
mod page;
mod plot;

use callout_base::Result;
use callout_data::Env;
use callout_scene::{Fonts, Role, Size};

use frame::Frame;
pub use grid::Grid;
pub use kept::Kept;
pub use page::draw;
pub use plot::crisp_offset;

use crate::{
    Axis, Legend, Mark, Room,
    data::{Branch, Model, Tree},
    guide::{TextStyle, Title},
    scale::{Plan, Scales},
    spec::{Anchor, Channel, Columns, Config, GridAlign, TitleFrame},
};

/// What every part of the layout reads.
pub struct Stage<'a> {
    pub model: &'a Model<'a>,
    pub plan: &'a Plan,
    pub config: &'a Config,
    pub env: &'a Env,
    pub fonts: &'a Fonts,
    pub room: &'a Room,
    pub kept: &'a Kept,
}

/// Draws views at one size, and keeps a record of their parts.
struct Painter<'a> {
    stage: &'a Stage<'a>,
    scales: &'a Scales<'a>,
    marks: Vec<Mark>,
    axes: Vec<Axis>,
    legends: Vec<Legend>,
    /// The channels whose title the facet around the current one shows for both.
    titled: Vec<Channel>,
}

impl Painter<'_> {
    /// A view with its title. The axes on `hoisted` channels are left to the facet around it.
    fn view(&mut self, tree: &Tree, hoisted: &[Channel]) -> Result<Frame> {
        let mut frame = self.untitled(tree, hoisted)?;
        frame.add_title(self.title(tree, None).as_ref(), self.stage)?;
        Ok(frame)
    }

    fn untitled(&mut self, tree: &Tree, hoisted: &[Channel]) -> Result<Frame> {
        self.stage.env.job().checkpoint()?;
        let mut frame = match (tree.plot, &tree.branch) {
            (Some(plot), _) => self.plot(plot, hoisted)?,
            (_, Branch::Facet(facet)) => self.facet(tree, facet)?,
            (_, Branch::Concat { grid, columns, children }) => {
                let props = (*grid).clone().or(&self.stage.config.concat);
                let columns = match columns {
                    Columns::One => 1,
                    Columns::Unbounded => 0,
                    Columns::Wrapped => props.columns.unwrap_or(0),
                };
                let cells = children.iter().map(|child| self.view(child, &[])).collect::<Result<_>>()?;
                Frame::around(Grid::of(&props, columns, GridAlign::Each).place(cells, props.bounds))
            }
            _ => Frame::new(Role::None, Size::ZERO),
        };
        frame.add_legends(self.legends(tree.id)?, self.stage.config);
        Ok(frame)
    }

    /// `room` is the width of the image, if that is fixed.
    fn title(&self, tree: &Tree, room: Option<f64>) -> Option<Title> {
        let own = tree.plot.map_or(tree.common.title.as_deref(), |plot| self.stage.model.plots[plot].title)?;
        let mut props = own.clone().or(&self.stage.config.title);
        if tree.plot.is_none() {
            props.anchor.get_or_insert(Some(Anchor::Start));
        } else if props.anchor.is_none_or(|anchor| anchor == Some(Anchor::Middle)) {
            props.frame.get_or_insert(TitleFrame::Group);
        }
        Some(Title { props, style: TextStyle::GroupTitle, role: Role::Title, room })
    }
}
