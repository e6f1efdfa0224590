using System.Runtime.InteropServices;

namespace HrvEdge.Cli.Live;

/// <summary>Ctrl+C and SIGTERM: the first stops sampling, the second stops the final delivery, a third kills.</summary>
internal sealed class StopSignals : IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly CancellationTokenSource _abandon = new();
    private readonly PosixSignalRegistration[] _registrations;

    public StopSignals() => _registrations =
    [
        PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle),
        PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle),
        PosixSignalRegistration.Create(PosixSignal.SIGHUP, HangUp),
    ];

    public CancellationToken Stop => _stop.Token;

    public CancellationToken Abandon => _abandon.Token;

    public void Dispose() => Array.ForEach(_registrations, registration => registration.Dispose());

    // A terminal that closes may send several, and none is a wish to hurry. Under nohup, none arrives.
    private void HangUp(PosixSignalContext context)
    {
        context.Cancel = true;
        _stop.Cancel();
    }

    private void Handle(PosixSignalContext context)
    {
        context.Cancel = !_abandon.IsCancellationRequested;
        (_stop.IsCancellationRequested ? _abandon : _stop).Cancel();
    }
}
