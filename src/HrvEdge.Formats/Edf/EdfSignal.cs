namespace HrvEdge.Formats.Edf;

/// <summary>One signal of an EDF file.</summary>
/// <param name="Label">Its name.</param>
/// <param name="Unit">Of its physical values.</param>
/// <param name="Physical">The values that the digital limits stand for.</param>
/// <param name="Digital">The lowest and highest count.</param>
/// <param name="Samples">In each data record.</param>
internal sealed record EdfSignal(
    string Label, string Unit, (double Least, double Most) Physical, (double Least, double Most) Digital, int Samples)
{
    public const string AnnotationsLabel = "EDF Annotations";

    public bool HoldsAnnotations => Label is AnnotationsLabel or "BDF Annotations";

    public bool HoldsSamples => !HoldsAnnotations && Samples > 0;
}
