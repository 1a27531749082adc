//! A further run beside the main one, for a thread that the main one leaves idle.

use super::progress::Progress;
use crate::error::Result;
use crate::simulation::Control;

/// Does `main` and, if there is one, `further`, which takes about as long. An error of `main` comes
/// first, and stops `further`.
pub fn alongside<Main: Send, Further: Send>(
    control: Control,
    main: impl FnOnce(Control) -> Result<Main> + Send,
    further: Option<impl FnOnce(Control) -> Result<Further> + Send>,
) -> Result<(Main, Option<Further>)> {
    let Some(further) = further else { return Ok((main(control)?, None)) };

    let progress = Progress::in_equal_parts(control, 2);
    let (main, further) = rayon::join(
        || main(&progress.part(0)).inspect_err(|_| progress.stop()),
        || further(&progress.part(1)),
    );
    Ok((main?, Some(further?)))
}
