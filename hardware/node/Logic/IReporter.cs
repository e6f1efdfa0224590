namespace HrvEdge.Node;

/// <summary>
/// What the node does with its readings. Each call moves <see cref="LineWriter.Index"/> on, now or later.
/// </summary>
internal interface IReporter
{
    void Add(int sample);

    void AddLeadOff();

    void AddMissed(int count);

    /// <summary>Sends what is held, so that a line of another type can follow.</summary>
    void Flush();
}
