//! Which of an instance's numbers a problem gets, by the role that it asks for.

use std::borrow::Cow;

use cotree_algorithms::{Error, Weights};

use crate::provenance::{Gravity, Provenance, Role};
use crate::{Instance, Scaled, WeightSource};

/// The weights for one role.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RoleWeights<'a> {
    /// The weights. Capacities may be [`Instance::UNLIMITED`].
    pub weights: Cow<'a, Scaled<Weights>>,
    /// The column or field that gave them, or the rule: `unit`, `euclidean` or `geodesic`.
    pub origin: &'a str,
    /// Why they may not be what the file means.
    pub warnings: Vec<String>,
}

impl Instance {
    /// The weights that a problem should take for `role`, in O(m) time.
    ///
    /// Unless `source` names a rule, these are the instance's capacities or costs if the role asks for them and
    /// there are some, and else as in [`Instance::weights_from`].
    ///
    /// # Errors
    /// As [`Instance::weights_from`], or if the file's numbers cannot serve in this role.
    ///
    /// # Examples
    /// ```
    /// use cotree_generators::{Role, formats};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("pipes.csv");
    /// std::fs::write(&path, "from,to,length,capacity\na,b,40,7\n")?;
    /// let pipes = formats::read(&path, &formats::ReadOptions::default())?;
    /// let chosen = pipes.weights_for(Role::Capacity, None)?;
    /// assert_eq!((chosen.origin, chosen.weights.values.iter().next()), ("capacity", Some(Some(7))));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn weights_for(&self, role: Role, source: Option<WeightSource>) -> Result<RoleWeights<'_>, Error> {
        let (known, wants_own) = (&self.provenance, matches!(source, None | Some(WeightSource::File)));
        let mut warnings = Vec::new();
        for remark in known.remarks.iter().filter(|remark| remark.role == role) {
            match (remark.gravity, wants_own) {
                (Gravity::Impossible, _) | (Gravity::Unusable, true) => {
                    return Err(Error::InvalidInput(remark.text.clone()));
                }
                (Gravity::Incomplete, _) | (Gravity::Doubtful, true) => warnings.push(remark.text.clone()),
                _ => {}
            }
        }
        if role == Role::Capacity && self.lower_bounds.is_some() {
            warnings.push("passed over the lower bounds, which only a minimum-cost flow obeys".to_owned());
        }
        if wants_own && let Some((weights, origin)) = self.apart_from_weights(role) {
            return Ok(RoleWeights { weights, origin, warnings });
        }
        let weights = self.weights_from(source)?;
        let origin = match source {
            _ if wants_own && self.weights.is_some() && !known.weights_stand_in => {
                known.weights.as_deref().unwrap_or("weight")
            }
            Some(WeightSource::Geodesic) => "geodesic",
            Some(WeightSource::Unit) => "unit",
            _ if self.coordinates.is_none() => "unit",
            _ => {
                let in_degrees = known.in_degrees.or(self.coordinates.as_ref().map(|all| all.look_like_degrees()));
                if in_degrees == Some(true) {
                    let verb = if known.in_degrees.is_some() { "are" } else { "look like" };
                    warnings.push(format!(
                        "the coordinates {verb} longitude and latitude, so Euclidean lengths are in degrees and \
                         distorted; --weights geodesic gives metres"
                    ));
                }
                "euclidean"
            }
        };
        Ok(RoleWeights { weights, origin, warnings })
    }

    /// The numbers that the instance keeps for `role` beside its weights, with their name.
    fn apart_from_weights(&self, role: Role) -> Option<(Cow<'_, Scaled<Weights>>, &str)> {
        let known = &self.provenance;
        match (role, &self.costs, &self.capacities) {
            (Role::Cost, Some(costs), _) => Some((Cow::Borrowed(costs), known.costs.as_deref().unwrap_or("cost"))),
            (Role::Capacity, _, Some(Scaled { values, decimals })) if self.capacities_bound_all_flows => {
                let values = Weights::from_fn(&self.surface, |dart| self.has_dart(dart).then(|| values[dart]));
                let name = known.capacities.as_deref().unwrap_or("capacity");
                Some((Cow::Owned(Scaled { values, decimals: *decimals }), name))
            }
            _ => None,
        }
    }

    /// The instance with the weights for `role` as its own, and no numbers that compete with them. Whatever format
    /// it is written in then carries these weights.
    ///
    /// # Errors
    /// As [`Instance::weights_for`].
    pub fn with_weights_for(&self, role: Role, source: Option<WeightSource>) -> Result<Self, Error> {
        let RoleWeights { weights, origin, .. } = self.weights_for(role, source)?;
        let provenance = Provenance {
            weights: Some(origin.to_owned()),
            in_degrees: self.provenance.in_degrees,
            has_igraph_ids: self.provenance.has_igraph_ids,
            ..Provenance::default()
        };
        let mut seen = Self { weights: Some(weights.into_owned()), costs: None, provenance, ..self.clone() };
        if role != Role::Cost {
            (seen.capacities, seen.lower_bounds, seen.demands) = (None, None, None);
            seen.capacities_bound_all_flows = false;
        }
        Ok(seen)
    }

    /// What differs from how a problem that asks for `role` saw this instance's file in the first release, whose readers took
    /// other columns, directions or rows of some files. None if it saw the same as now. Stored results need this.
    pub fn revision(&self, role: Role, source: Option<WeightSource>) -> Option<&'static str> {
        let wants_own = matches!(source, None | Some(WeightSource::File));
        let apart = self.apart_from_weights(role).filter(|_| wants_own);
        match self.provenance.revision {
            _ if self.weights_for(role, source).is_err() => Some("it is refused for this problem"),
            None if apart.is_some_and(|(apart, _)| Some(&*apart) != self.weights.as_ref()) => {
                Some("the weights come from another column")
            }
            revision => revision,
        }
    }
}
