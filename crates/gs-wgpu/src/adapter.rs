//! Finding adapters, as `WGPU_BACKEND` and `WGPU_ADAPTER_NAME` allow.

use std::fmt;

use wgpu::{Backend, Backends, DeviceType};

use crate::quiet::quietly;
use crate::{Device, Error, device};

const BACKEND_VARIABLE: &str = "WGPU_BACKEND";
const NAME_VARIABLE: &str = "WGPU_ADAPTER_NAME";

/// The graphics APIs, in the order tried. Starting one takes time, and GL is the least reliable.
const APIS: [(Backend, &str); 4] = [
    (Backend::Vulkan, "Vulkan"),
    (Backend::Metal, "Metal"),
    (Backend::Dx12, "Direct3D 12"),
    (Backend::Gl, "GL"),
];

/// A GPU, or a driver that stands in for one, as one graphics API offers it.
#[derive(Clone, Debug)]
pub struct Adapter {
    pub(crate) raw: wgpu::Adapter,
    info: wgpu::AdapterInfo,
}

impl Adapter {
    /// The adapters that the environment allows, best first, or why there is none. Some may have
    /// a [`shortcoming`](Self::shortcoming).
    pub fn all() -> Result<Vec<Self>, Error> {
        let apis = allowed_apis(setting(BACKEND_VARIABLE))?;
        let all: Vec<_> = apis.iter().flat_map(|&api| Self::of(api)).collect();
        let named: Vec<_> = all.iter().filter(|adapter| adapter.is_named()).cloned().collect();
        if named.is_empty() { Err(none_found(&apis, &all)) } else { Ok(named) }
    }

    /// The first of [`all`](Self::all) that opens. Later APIs are left alone.
    pub(crate) fn open_best() -> Result<Device, Error> {
        let apis = allowed_apis(setting(BACKEND_VARIABLE))?;
        let (mut seen, mut failure) = (Vec::new(), None);
        for adapter in apis.iter().flat_map(|&api| Self::of(api)) {
            if adapter.is_named() && adapter.shortcoming().is_none() {
                match adapter.open() {
                    Ok(device) => return Ok(device),
                    Err(error) => failure = failure.or(Some(error)),
                }
            }
            seen.push(adapter);
        }
        Err(failure.unwrap_or_else(|| none_found(&apis, &seen)))
    }

    /// Opens a device of its own. [`Device::shared`] is the usual way to get one.
    pub fn open(&self) -> Result<Device, Error> {
        match self.shortcoming() {
            Some(shortcoming) => Err(self.failure(shortcoming)),
            None => quietly(|| Device::open(self)),
        }
    }

    /// Why it cannot run the shaders, if it cannot.
    pub fn shortcoming(&self) -> Option<String> {
        let flags = self.raw.get_downlevel_capabilities().flags;
        if !flags.contains(wgpu::DownlevelFlags::COMPUTE_SHADERS) {
            return Some("it has no compute shaders".into());
        }
        let mut shortcoming = None;
        device::limits().check_limits_with_fail_fn(
            &self.raw.limits(),
            true,
            |name, needed, has| {
                shortcoming = Some(format!("its {name} is {has}, and {needed} is needed"));
            },
        );
        shortcoming
    }

    /// The driver's name and version, as far as it tells.
    pub fn driver(&self) -> String {
        format!("{} {}", self.info.driver, self.info.driver_info).trim().to_owned()
    }

    /// Whether it runs on the CPU, so that its speed says little about a GPU's.
    pub fn is_software(&self) -> bool {
        self.info.device_type == DeviceType::Cpu
    }

    pub(crate) fn failure(&self, cause: impl fmt::Display) -> Error {
        Error::Driver { adapter: self.to_string(), cause: cause.to_string() }
    }

    fn of(api: Backend) -> Vec<Self> {
        let descriptor = wgpu::InstanceDescriptor {
            backends: api.into(),
            // A debug build would otherwise load the driver's slow validation layers.
            flags: wgpu::InstanceFlags::empty().with_env(),
            ..wgpu::InstanceDescriptor::new_without_display_handle_from_env()
        };
        let found = quietly(|| {
            pollster::block_on(wgpu::Instance::new(descriptor).enumerate_adapters(api.into()))
        });
        let mut adapters: Vec<_> =
            found.into_iter().map(|raw| Self { info: raw.get_info(), raw }).collect();
        adapters.sort_by_key(|adapter| {
            (adapter.is_software(), adapter.info.device_type != DeviceType::DiscreteGpu)
        });
        adapters
    }

    fn is_named(&self) -> bool {
        setting(NAME_VARIABLE)
            .is_none_or(|part| self.info.name.to_lowercase().contains(&part.to_lowercase()))
    }
}

/// Reads as: `llvmpipe (LLVM 15.0.6, 256 bits) on Vulkan`.
impl fmt::Display for Adapter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} on {}", self.info.name, api_name(self.info.backend))
    }
}

fn api_name(api: Backend) -> &'static str {
    APIS.iter().find(|(known, _)| *known == api).map_or(api.to_str(), |(_, name)| name)
}

/// An empty variable counts as unset.
fn setting(variable: &str) -> Option<String> {
    let value = std::env::var_os(variable)?.to_string_lossy().trim().to_owned();
    (!value.is_empty()).then_some(value)
}

fn allowed_apis(setting: Option<String>) -> Result<Vec<Backend>, Error> {
    let among = |allowed: Backends| -> Vec<Backend> {
        let usable = allowed & wgpu::Instance::enabled_backend_features();
        APIS.iter().map(|&(api, _)| api).filter(|&api| usable.contains(api.into())).collect()
    };
    let Some(value) = setting else { return Ok(among(Backends::all())) };
    let apis = among(Backends::from_comma_list(&value));
    if apis.is_empty() {
        let known: Vec<_> = among(Backends::all()).into_iter().map(Backend::to_str).collect();
        let problem =
            format!("which is no graphics API of this system: choose {}", known.join(" or "));
        return Err(Error::Environment { variable: BACKEND_VARIABLE, value, problem });
    }
    Ok(apis)
}

fn none_found(apis: &[Backend], seen: &[Adapter]) -> Error {
    if let Some(value) = setting(NAME_VARIABLE)
        && !seen.is_empty()
        && !seen.iter().any(Adapter::is_named)
    {
        let names: Vec<_> = seen.iter().map(Adapter::to_string).collect();
        let problem = format!("which is in no adapter's name: there is {}", names.join("; "));
        return Error::Environment { variable: NAME_VARIABLE, value, problem };
    }
    Error::NoAdapter(apis.iter().map(|&api| api_name(api)).collect::<Vec<_>>().join(" or "))
}
