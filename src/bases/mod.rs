//! Hermite form, kernels, cokernel, saturation and transforms.

mod dense;
