namespace HrvEdge.Core.Shapes;

/// <summary>How well a template fits a stretch of the trace, and where.</summary>
internal struct Match
{
    public const int Perfect = 1024;

    public Template? Template;

    /// <summary>The template's id at the time, since its slot can be reused.</summary>
    public int TemplateId;

    /// <summary>Pearson's correlation in 1024ths.</summary>
    public int Correlation;

    public long Position;

    /// <summary>The template was started on this very beat.</summary>
    public bool IsNew;

    public readonly int Misfit => Perfect - Correlation;
}
