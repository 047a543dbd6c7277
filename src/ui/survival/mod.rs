//! Plans that survive failures: the control, its price, the standbys, and the network after a loss.
//! Their looks are in `www/styles/survival.css`.

mod control;
mod loss;
mod price;
mod standbys;

pub(crate) use control::Protection;
pub(crate) use loss::AfterLoss;
pub(crate) use standbys::Standbys;
