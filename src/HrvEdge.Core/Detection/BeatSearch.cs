using HrvEdge.Core.Conditioning;
using HrvEdge.Core.Filters;
using HrvEdge.Core.Shapes;
using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Detection;

internal delegate void BeatChosen(long index, Match match);

internal sealed class Candidate
{
    public long Index;
    public long TimeMs;
    public int Height, Snr, Score, Total, Previous;
    public Match Match;
    public int MatchId;
}

internal sealed class BeatSearch
{
    private const int Capacity = 32;
    private const int LearnMs = 2300;
    private readonly Trace _trace;
    private readonly TemplateBank _bank;
    private readonly Profile p;
    private readonly BeatChosen _chosen;
    private readonly Candidate[] _c = new Candidate[Capacity];
    private int _count;
    private long _cursor;
    private bool _started, _dirty;
    private int _level, _first;
    private long _lastMs;
    private int _lastHeight, _expected, _lastScore;
    private readonly int[] _hist = new int[64];
    private bool _any;
    public ShapeJudge Judge = null!;

    public BeatSearch(Trace trace, TemplateBank bank, Profile profile, BeatChosen chosen)
    {
        _trace = trace; _bank = bank; p = profile; _chosen = chosen;
        for (int i = 0; i < Capacity; i++) { _c[i] = new Candidate(); }
    }

    public void Reset()
    {
        _count = 0; _cursor = 0; _started = _any = false; System.Array.Clear(_hist, 0, 64); _expected = 0; _lastMs = 0;
    }

    public void Advance(long nowUs, bool ending)
    {
        long nowMs = nowUs / 1000;
        SampleHistory e = _trace.Envelope;
        if (!_started)
        {
            if (nowMs < LearnMs && !ending) { return; }
            int top = 0;
            for (long i = _trace.IndexAt(100_000); i < e.Count; i++) { top = Max(top, e[i]); }
            _level = Log2(top) - 64;
            _started = true;
            _cursor = _trace.IndexAt(0);
        }

        for (long last = e.Count - p.Ahead; _cursor < last; _cursor++)
        {
            int v = e[_cursor];
            if (v > e[_cursor - 1] && v >= e[_cursor + 1] && v > 0 && Dominates(e, _cursor, v)) { Consider(_cursor, v); }
        }

        while (_count > 0)
        {
            if (_dirty) { Solve(); }
            if (_first >= 0 && (ending || nowMs - _c[_first].TimeMs >= (_c[_first].Score >= p.SureScore ? p.SureMs : p.WaitMs)))
            {
                Commit(_first);
            }
            else if (nowMs - _c[0].TimeMs > 2500) { Drop(1); }
            else { break; }
        }
    }

    private bool Dominates(SampleHistory e, long index, int v)
    {
        for (int k = 2; k <= p.Spacing; k++)
        {
            if (e[index - k] >= v || e[index + k] > v) { return false; }
        }

        return true;
    }

    private void Consider(long index, int value)
    {
        long timeMs = _trace.TimeUs(index << 8) / 1000;
        int height = Log2(value);
        int level = _level;
        for (int r = 0; r < TemplateBank.Count; r++)
        {
            if (_bank[r].Weight >= p.Known && _bank[r].OnTimeWeight * 2 >= _bank.Dominant.OnTimeWeight) { level = r == 0 ? _bank[r].Height : Min(level, _bank[r].Height); }
        }

        int small = level - height;
        long silence = timeMs - _lastMs;
        if (silence > 2000) { small = (int)(small * Max(0, 4000 - silence) / 2000); }
        if (small > p.Prune) { return; }
        int snr = height - Log2(_trace.Background(index));
        int score = Clamp((snr - p.SnrZero) * p.SnrGain / 16, -p.SnrFloor, p.SnrCap) - (Max(0, small - p.SmallFree) * p.SmallGain / 16);
        int rival = value;
        for (long i = index - p.Rival; i <= index + Min(p.Rival, p.Ahead); i += 3) { rival = Max(rival, _trace.Envelope[i]); }
        score -= (Log2(rival) - height) * p.RivalGain / 16;
        score -= Max(0, -small - p.BigFree) * p.BigGain / 16 * Clamp(p.BigSnr - snr, 0, 256) / 256;
        score -= Judge.Clutter * p.ClutterGain / 64;
        score -= Max(0, -small - p.BigFree) * Judge.Clutter * p.BigClutter / 4096;
        if (score < -p.Hopeless) { return; }
        int bonus = 0;
        Match best = default;
        for (int r = 0; r < TemplateBank.Count && best.Correlation < 970; r++)
        {
            Template t = _bank[r];
            if (t.Id == 0 || (r > 0 && t.Weight < p.Known)) { continue; }
            int off = Max(0, Abs(height - t.Height) - p.HeightFree) * p.HeightGain / 16;
            off += r == 0 ? 0 : p.Minor + (Judge.Clutter * p.MinorClutter / 64);
            if (Likeness(1024) - off <= bonus) { continue; }
            Match m = _bank.Fit(t, index, p.Reach);
            int b = Likeness(m.Correlation) - off;
            if (b > bonus) { bonus = b; best = m; }
        }

        score += bonus;
        if (score < -p.Least) { return; }
        if (_count == Capacity) { Drop(1); }
        Candidate c = _c[_count++];
        c.Index = index; c.Height = height; c.Snr = snr; c.Score = score; c.Match = best;
        c.MatchId = best.Template == null ? 0 : best.Template.Id;
        c.TimeMs = best.Template == null ? timeMs : _trace.TimeUs(best.Position) / 1000;
        _dirty = true;
    }

    private int Likeness(int c) => (Log2(1024 - p.CorrFrom + p.CorrFloor) - Log2(1024 - c + p.CorrFloor)) * p.CorrGain / 32;

    private const int Never = -1000000;

    private int Step(long ms, int fromHeight, int toHeight)
    {
        if (ms < p.RefractoryMs) { return Never; }
        int gain = 0;
        if (ms < p.ShadowMs) { gain -= Max(0, Abs(fromHeight - toHeight) - p.ShadowFree) * p.ShadowGain / 16 * (int)Min(128, p.ShadowMs - ms) / 128; }
        int l = Log2(ms);
        int bin = (l - 1950) >> 4;
        int seen = bin < 64 ? _hist[bin] : 0;
        gain += (Log2(seen + p.Floor) - Log2(p.Floor)) * (p.RhythmGain + (Judge.Clutter * p.RhythmClutter / 256)) / 64;
        int d = _expected == 0 ? 0 : _expected - l;
        if (ms < p.CloseMs) { gain -= (int)(p.CloseMs - ms) * p.CloseGain / 16; }
        gain -= Min(p.EarlyCap, Max(0, d - p.Width) * p.EarlyGain / 16);
        gain -= Min(p.LateCap, Max(0, -d - p.Width) * p.LateGain / 16);
        return gain;
    }

    private void Solve()
    {
        int end = -1, top = 0;
        for (int j = 0; j < _count; j++)
        {
            Candidate c = _c[j];
            int best = _any ? Step(c.TimeMs - _lastMs, _lastHeight, c.Height) : 0;
            c.Previous = j;
            for (int i = 0; i < j; i++)
            {
                int total = _c[i].Total + Step(c.TimeMs - _c[i].TimeMs, _c[i].Height, c.Height);
                if (total > best) { best = total; c.Previous = _c[i].Previous; }
            }

            c.Total = best + c.Score;
            if (c.Total > top) { top = c.Total; end = j; }
        }

        _first = end < 0 ? -1 : _c[end].Previous;
        _dirty = false;
    }

    private void Commit(int at)
    {
        Candidate c = _c[at];
        if (_any && c.TimeMs - _lastMs < 2500)
        {
            int l = Log2(c.TimeMs - _lastMs);
            int rate = Clamp((Min(c.Score, _lastScore) - p.TrustZero) * p.Rate / 256, p.RateMin, p.Rate);
            rate = Max(p.RateMin, rate - (Judge.Clutter * p.RateClutter / 256));
            for (int b = 0; b < 64; b++)
            {
                int d = Abs((b << 4) + 1958 - l);
                int k = (Max(0, p.Narrow - d) * 4096 / p.Narrow) + (Max(0, p.Wide - d) * p.WideTop / p.Wide);
                _hist[b] += (k - _hist[b]) * rate >> 8;
            }

            _expected = _expected == 0 ? l : _expected + ((l - _expected) * rate >> 8);
        }

        _lastScore = c.Score;
        _level += (c.Height - _level) / 4;
        _any = true; _lastMs = c.TimeMs; _lastHeight = c.Height;
        _chosen(c.Index, c.Match.Template != null && c.Match.Template.Id == c.MatchId ? c.Match : default);
        Drop(at + 1);
    }

    private void Drop(int n)
    {
        for (int i = n; i < _count; i++)
        {
            Candidate t = _c[i - n]; _c[i - n] = _c[i]; _c[i] = t;
        }

        _count -= n;
        _dirty = true;
    }
}
