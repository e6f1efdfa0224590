using HrvEdge.Core.Conditioning;
using HrvEdge.Core.Labelling;
using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Shapes;

internal sealed class ShapeJudge(Trace trace, TemplateBank bank, Profile p)
{
    private long _lastUs;
    private long _lastIntervalUs;
    private bool _any;
    private int _lastHeight;
    private long _lastIndex;
    public int Clutter;
    public static int DbgCorr, DbgSnr;

    public Sighting Judge(long index, Match known)
    {
        int height = Log2(trace.Envelope[index]);
        int snr = height - Log2(trace.Background(index));
        int between = 0;
        for (long i = Max(_lastIndex + p.Guard, index - (2 * trace.Hertz)); i <= index - p.Guard; i += 2) { between = Max(between, trace.Envelope[i]); }
        if (between > 0 && _any)
        {
            int clutter = Clamp(Log2(between) - Min(height, _lastHeight) + p.Contrast, 0, p.Contrast);
            Clutter += (clutter - Clutter) * (clutter > Clutter ? p.Up : p.Down) / 64;
        }

        _lastIndex = index;
        bool learn = Clutter < p.LearnClutter;
        Match match = default;
        for (int rank = 0; rank < TemplateBank.Count && match.Correlation < p.SameShape; rank++)
        {
            Template t = bank[rank];
            if (t.Id != 0)
            {
                Match fit = known.Template == t ? known : bank.Fit(t, index, p.Reach);
                if (rank == 0 && snr < p.CleanSnr && fit.Correlation >= p.Usable) { match = fit; break; }
                match = fit.Correlation > match.Correlation ? fit : match;
            }
        }

        DbgCorr = match.Correlation; DbgSnr = snr;
        bool matched = match.Correlation >= (snr < p.CleanSnr ? p.Usable : p.SameShape);
        long position = match.Correlation >= p.CorrZero ? match.Position : bank.Locate(index);
        Template? template = matched ? match.Template : null;
        if (template != null)
        {
            if (match.Correlation >= p.SameShape && learn) { bank.Absorb(template, match.Position); }
            bool jumped = Abs(height - template.Height) > 256 && Abs(height - _lastHeight) < 100;
            template.Height += (height - template.Height) / (!learn ? p.Slow : jumped ? 1 : 4);
        }
        else if (snr >= p.LearnSnr && (learn || bank.Dominant.Id == 0))
        {
            match = bank.Start(index, height);
            template = match.Template;
            position = match.Position;
        }

        long timeUs = trace.TimeUs(trace.Fiducial(position));
        long intervalUs = _any ? timeUs - _lastUs : 0;
        if (learn || template == bank.Dominant) { bank.Credit(template, intervalUs * 8 >= _lastIntervalUs * 7); }
        _any = true;
        _lastUs = timeUs;
        _lastIntervalUs = intervalUs;
        _lastHeight = height;

        bool usual = template != null && (template.OnTimeWeight * 2 >= bank.Dominant.OnTimeWeight || template.OnTimeWeight > 4 * 256);
        Look look = usual && snr >= p.UsableSnr ? Look.Usual : snr >= p.CleanSnr || (matched && !usual && snr >= p.UsableSnr) ? Look.Different : Look.Unclear;
        return new Sighting { TimeUs = timeUs, Look = look, Family = template == null ? 0 : template.Id };
    }

    public void Reset()
    {
        bank.Reset();
        _any = false;
        _lastIndex = Clutter = 0;
        _lastIntervalUs = 0;
    }
}
