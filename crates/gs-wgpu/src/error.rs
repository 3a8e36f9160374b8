//! What can go wrong between the host and a GPU.

/// Why the GPU could not be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An environment variable rules out every adapter, or cannot be understood.
    #[error("{variable} is {value:?}, {problem}")]
    Environment {
        /// Its name.
        variable: &'static str,
        /// Its value.
        value: String,
        /// What is wrong with that.
        problem: String,
    },
    /// No adapter of the graphics APIs named can run compute shaders.
    #[error("no {0} adapter that runs compute shaders was found. {ADVICE}")]
    NoAdapter(String),
    /// The driver failed, refused the work, or lost the device.
    #[error("the GPU failed ({adapter}): {cause}")]
    Driver {
        /// The adapter's name.
        adapter: String,
        /// What wgpu or the driver said.
        cause: String,
    },
}

const ADVICE: &str = if cfg!(target_os = "windows") {
    "Install your graphics card's current driver, or update Windows for its software adapter"
} else if cfg!(target_os = "macos") {
    "Metal is needed, which a virtual machine may lack"
} else {
    "Install your graphics card's driver, or Mesa's software drivers, which need no card:
  Debian, Ubuntu: sudo apt-get install mesa-vulkan-drivers libvulkan1 libegl1 libgl1-mesa-dri
  Fedora:         sudo dnf install mesa-vulkan-drivers vulkan-loader mesa-libEGL mesa-dri-drivers
  Arch:           sudo pacman -S vulkan-swrast vulkan-icd-loader mesa"
};
