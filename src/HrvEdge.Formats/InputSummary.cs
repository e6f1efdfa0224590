using HrvEdge.Core;

namespace HrvEdge.Formats;

/// <summary>What was read from a file.</summary>
/// <param name="Name">The file's name without its folder, fit to show.</param>
/// <param name="Format">The format's name, for people.</param>
/// <param name="Signal">ecg, ppg or rr.</param>
/// <param name="Channel">Null for intervals.</param>
/// <param name="RateHz">Null for intervals.</param>
/// <param name="Count">The samples within the span, not counting gaps, or else the intervals.</param>
/// <param name="Start">Of the span, from the start of the recording.</param>
/// <param name="End">Of the span, from the start of the recording.</param>
/// <param name="Beats">How many beats lie in the span.</param>
/// <param name="UsualState">The state that lasted longest.</param>
/// <param name="Notes">What was assumed, left out or noticed, a sentence each.</param>
internal sealed record InputSummary(
    string Name,
    string Format,
    string Signal,
    string? Channel,
    double? RateHz,
    long Count,
    TimeSpan Start,
    TimeSpan End,
    long Beats,
    SignalState UsualState,
    IReadOnlyList<string> Notes);
