namespace HrvEdge.Analysis.Settings;

// Users type these names in lower case, with hyphens between the words.

internal enum Correction
{
    None,
    Exclude,
    Replace,
    Spline,
    LipponenTarvainen,
}

internal enum Detrend
{
    None,
    Linear,
    Polynomial,
    SmoothnessPriors,
}

internal enum SpectrumMethod
{
    Welch,
    Fft,
    Burg,
    Lomb,
}

internal enum SpectrumSignal
{
    Period,
    Rate,
}

internal enum Resampling
{
    Cubic,
    Linear,
    Berger,
}

internal enum Taper
{
    Rectangular,
    Bartlett,
    Hann,
    Hamming,
    Blackman,
}

internal enum Integration
{
    Trapezoid,
    Simpson,
}

internal enum PoincareAxis
{
    Identity,
    Regression,
}

/// <summary>Kubios normalises sample entropy and places the triangular index's bins in its own way.</summary>
internal enum Conventions
{
    Standard,
    Kubios,
}

/// <summary>What becomes of the data after the last whole spectral segment or block of intervals.</summary>
internal enum Remainder
{
    Use,
    Drop,
}
