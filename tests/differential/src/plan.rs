//! Which builds of each program are tried.

use crate::platform::Platform;
use crate::variant::Variant;
use crate::work;

/// What is tried besides `-O2` on this machine.
#[derive(clap::Args, Clone, Copy, Debug, Default)]
pub struct Plan {
    /// Try one program in N at -O0 too; here and below, 0 for none
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub plain_every: u64,
    /// Try one program in N for the other processor, under QEMU
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub emulate_every: u64,
    /// Try one program in N as WebAssembly, under Node
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub web_every: u64,
    /// Try one program in N for Windows, under Wine
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub wine_every: u64,
    /// For one program in N, count the work at -O2 and at -O0, under QEMU
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub count_every: u64,
}

impl Plan {
    pub fn variants(&self, seed: u64) -> Vec<Variant> {
        // Mutants come at a fixed interval of seeds, so each choice is made by chance.
        let mut dice = fastrand::Rng::with_seed(!seed);
        let mut variants = Vec::new();
        for (every, variant) in self.builds() {
            let (varied, luck) = (variant.varied(&mut dice), dice.u64(..));
            variants.extend((every > 0 && luck.is_multiple_of(every)).then_some(varied));
        }
        variants
    }

    /// Whether all that it asks for can be linked and run here; if not, why.
    pub fn is_ready(&self) -> Result<(), String> {
        for (_, variant) in self.builds().into_iter().filter(|&(every, _)| every > 0) {
            variant.platform.is_ready()?;
        }
        if self.count_every > 0 { work::is_ready() } else { Ok(()) }
    }

    fn builds(&self) -> Vec<(u64, Variant)> {
        let mut builds = Vec::new();
        if let Some(host) = Platform::host() {
            builds.push((self.plain_every, Variant { optimise: false, ..Variant::new(host) }));
            builds.push((1, Variant::new(host)));
            builds.push((self.count_every, Variant::for_counting(host)));
        }
        for other in Platform::others() {
            let every = match other {
                Platform::Linux(_) => self.emulate_every,
                Platform::Windows => self.wine_every,
                Platform::Web => self.web_every,
            };
            builds.push((every, Variant::new(other)));
        }
        builds
    }
}
