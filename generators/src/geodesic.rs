//! Distances on the Earth, between points of longitude and latitude.

/// The Earth's mean radius in metres, as OSMnx takes it.
const RADIUS: f64 = 6_371_009.0;

/// Whether `point` can be a longitude and a latitude. Longitudes may run from 0 to 360.
pub(crate) fn is_on_earth([longitude, latitude, _]: [f64; 3]) -> bool {
    (-180.0..=360.0).contains(&longitude) && latitude.abs() <= 90.0
}

/// The great-circle distance in metres, by the haversine formula. It is the same on every platform.
pub(crate) fn distance(from: [f64; 3], to: [f64; 3]) -> f64 {
    let haversine = |axis: usize| {
        let sine = libm::sin((to[axis] - from[axis]).to_radians() / 2.0);
        sine * sine
    };
    let shrink = libm::cos(from[1].to_radians()) * libm::cos(to[1].to_radians());
    2.0 * RADIUS * libm::asin((haversine(1) + shrink * haversine(0)).clamp(0.0, 1.0).sqrt())
}
