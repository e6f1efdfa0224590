namespace HrvEdge.Core;

public enum SignalKind
{
    Ecg,
    Ppg,
}
