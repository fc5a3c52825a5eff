//! The experiments that come with `cotree`: every TOML file in this crate's folder, or in `retired` there.

/// One bundled experiment.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Bundled {
    /// The file's name, without `.toml`.
    pub name: &'static str,
    /// The file's content.
    pub text: &'static str,
    /// If it is retired, the experiment that now asks its question. A retired one runs only when it is named.
    pub successor: Option<&'static str>,
}

/// Every bundled experiment, by name.
pub const BUNDLED: &[Bundled] = include!(concat!(env!("OUT_DIR"), "/bundled.rs"));

/// The name of each experiment that is not retired, with its topic, in the order in which to read them.
pub fn topics() -> impl Iterator<Item = (&'static str, &'static str)> {
    let sections = include_str!("../topics.txt").split("# ").filter_map(|section| section.split_once('\n'));
    sections.flat_map(|(topic, names)| names.split_whitespace().map(move |name| (name, topic.trim())))
}

#[cfg(test)]
mod tests {
    use super::{BUNDLED, topics};

    #[test]
    fn every_current_experiment_has_one_topic() {
        let mut listed: Vec<_> = topics().map(|(name, _)| name).collect();
        listed.sort_unstable();
        let current = BUNDLED.iter().filter(|bundled| bundled.successor.is_none());
        assert_eq!(listed, Vec::from_iter(current.map(|bundled| bundled.name)), "see topics.txt");
    }

    #[test]
    fn every_successor_is_current() {
        for successor in BUNDLED.iter().filter_map(|bundled| bundled.successor) {
            assert!(topics().any(|(name, _)| name == successor), "{successor}");
        }
    }

    #[test]
    fn released_names_stay() {
        let released = "adversarial ball-cover-epsilon ball-cover-size bunny centrality-forests centrality-orders \
            centrality-pivots centrality-table cycles-genus cycles-size cycles-torus flow-baseline flow-circulations \
            flow-costs flow-handles flow-homology-capacity flow-homology-genus flow-homology-size flow-oracles \
            flow-planar global-cut-genus homology-basis linear-vs-dijkstra mean-length meshes min-cut-genus \
            perturbations pivot-rules pivots sorting-bound steiner-benchmarks steiner-epsilon steiner-size \
            steiner-width walk-vs-link-cut";
        for name in released.split_whitespace() {
            assert!(BUNDLED.iter().any(|bundled| bundled.name == name), "{name}");
        }
    }
}
