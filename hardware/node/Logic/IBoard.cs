namespace HrvEdge.Node;

/// <summary>All that the node needs of its hardware.</summary>
public interface IBoard
{
    /// <summary>A clock that is never set.</summary>
    long Microseconds { get; }

    int AdcBits { get; }

    /// <summary>False if the sensor cannot tell.</summary>
    bool IsLeadOff { get; }

    /// <summary>From 0 up.</summary>
    int ReadAdc();

    void Send(byte[] bytes, int count);
}
