using HrvEdge.Analysis.Signals;

namespace HrvEdge.Formats.Waveforms;

/// <summary>Gives a file's chosen channels in order of time, and its notes as notices.</summary>
internal sealed class WaveformSource(WaveformFile file, Waveform[] waveforms) : ISampleSource
{
    // No channel gets further ahead of another than this, so that a replay can be paced.
    private const double TurnSeconds = 0.02;

    public IReadOnlyList<ChannelInfo> Channels { get; } = Array.ConvertAll(waveforms, waveform => waveform.Info);

    public void Read(ISampleSink sink, CancellationToken cancellation)
    {
        int notesGiven = 0;
        GiveNotes();
        List<Cursor> open = [.. waveforms.Select((waveform, channel) => new Cursor(waveform, channel))];
        try
        {
            while (open.Count > 0 && !cancellation.IsCancellationRequested)
            {
                Cursor next = open.MinBy(cursor => cursor.Seconds)!;
                if (!next.Advance(sink, open.Count > 1 ? TurnSeconds : Limits.Seconds))
                {
                    open.Remove(next);
                }
            }
        }
        finally
        {
            open.ForEach(cursor => cursor.Dispose());
        }

        GiveNotes();

        void GiveNotes()
        {
            while (notesGiven < file.Notes.Count)
            {
                sink.OnNotice(file.Notes[notesGiven++]);
            }
        }
    }

    public void Dispose() => file.Dispose();

    private sealed class Cursor(Waveform waveform, int channel) : IDisposable
    {
        private readonly IEnumerator<SampleBlock> _blocks = waveform.Data.Blocks.GetEnumerator();
        private readonly double _hertz = waveform.Info.Hertz;
        private SampleBlock _rest;
        private long _index;
        private int _ratesGiven;

        public double Seconds => waveform.Times.SecondsAt(_index);

        public bool Advance(ISampleSink sink, double seconds)
        {
            while (_rest.Length == 0)
            {
                if (!_blocks.MoveNext())
                {
                    return false;
                }

                _rest = _blocks.Current;
            }

            long count = Math.Clamp((long)(seconds * _hertz), 1, Math.Min(_rest.Length, GiveRates(sink)));
            if (_rest.Missing > 0)
            {
                sink.OnGap(channel, _index, count, _rest.Cause);
            }
            else
            {
                sink.OnSamples(channel, _index, _rest.Samples.Span[..(int)count]);
            }

            _index += count;
            _rest = _rest.Slice(count, _rest.Length - count);
            return true;
        }

        public void Dispose() => _blocks.Dispose();

        /// <summary>Gives the changes of rate that are due, and returns how many samples come before the next.</summary>
        private long GiveRates(ISampleSink sink)
        {
            IReadOnlyList<RateChange> rates = waveform.Data.Rates;
            while (_ratesGiven < rates.Count && rates[_ratesGiven].Index <= _index)
            {
                sink.OnRate(channel, _index, rates[_ratesGiven++].Microhertz);
            }

            return _ratesGiven < rates.Count ? rates[_ratesGiven].Index - _index : long.MaxValue;
        }
    }
}
