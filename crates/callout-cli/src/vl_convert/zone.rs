//! The `TZ` variable, which vl-convert follows.

/// The zone that `TZ` names, without the colon or the folder that it may have in front.
pub fn zone_of_environment() -> Option<String> {
    let value = std::env::var("TZ").ok()?;
    let value = value.trim_start_matches(':');
    let target = value.starts_with('/').then(|| std::fs::read_link(value).ok()).flatten();
    // `/etc/localtime` is a link into the zone database.
    let value =
        target.as_deref().filter(|_| !value.contains("zoneinfo/")).and_then(|path| path.to_str()).unwrap_or(value);
    let name = value.rsplit_once("zoneinfo/").map_or(value, |(_, name)| name);
    (!name.is_empty()).then(|| name.into())
}
