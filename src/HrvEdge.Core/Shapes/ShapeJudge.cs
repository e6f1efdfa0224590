using HrvEdge.Core.Conditioning;
using HrvEdge.Core.Labelling;
using static HrvEdge.Core.IntegerMath;

namespace HrvEdge.Core.Shapes;

/// <summary>Times each beat by its template, says whether its shape is the usual one, and keeps the templates up.</summary>
internal sealed class ShapeJudge(Trace trace, TemplateBank bank, Clutter clutter)
{
    // Noise lowers a usual beat's correlation by this much.
    private static int NoiseAllowance = 40;
    private static int MisfitAllowance = 4;
    private static int MostAllowance = 120;
    private static int InterpolationMisfit = 9;
    private static int LearnMargin = 60;
    private static int FaintMargin = 200;
    private static int OddMisfit = 4;
    private static int LeastOddMisfit = 12;
    private static int OddHeight = 128;
    private static int ClutterHeight = 160;
    private static int UnclearClutter = 400;
    private static int DifferentClutter = 120;
    private static int SettledWeight = 1024;
    private static int LostUs = 3_000_000;

    private readonly Traits _traits = trace.Traits;
    private readonly PWaveCheck? _pWaves = trace is EcgTrace ecg ? new PWaveCheck(ecg) : null;
    private long _lastUs = -1;
    private long _lastIntervalUs;
    private long _lastClearUs;
    private int _lastHeight;

    public Sighting Judge(Peak peak)
    {
        clutter.Add(peak.Index, peak.Height);
        bool clear = peak.Ratio >= _traits.ClearRatio && clutter.Level < DifferentClutter;
        Match match = Recognise(peak, clear);
        Template? template = match.Template;
        long timeUs = trace.TimeUs(trace.Fiducial(match.Position));
        long intervalUs = _lastUs < 0 ? 0 : timeUs - _lastUs;
        Credit(template, timeUs, intervalUs, clear);

        Look look = LookOf(peak, match, clear);
        if (look == Look.Usual && _pWaves != null && !clutter.IsHigh)
        {
            // Only an early beat needs the check.
            if (intervalUs * 16 < _lastIntervalUs * 15)
            {
                look = _pWaves.Judge(match.Position, match.TemplateId);
            }
            else if (template == bank.Dominant)
            {
                _pWaves.Learn(match.Position, match.TemplateId);
            }
        }

        if (template != null && !match.IsNew)
        {
            Learn(template, match, peak.Height);
        }

        _lastUs = timeUs;
        _lastIntervalUs = intervalUs;
        _lastHeight = peak.Height;
        return new Sighting
        {
            TimeUs = timeUs,
            Look = look,
            Family = match.TemplateId,
            JitterUs = (int)Sqrt((long)_traits.JitterVariance * (Match.Perfect - match.Correlation - InterpolationMisfit)),
            HasPWaves = _pWaves != null && _pWaves.IsReadable,
            FollowsQuiet = _pWaves != null && clear && clutter.WasQuiet,
        };
    }

    public void Restart()
    {
        clutter.Restart();
        _lastUs = -1;
        _lastIntervalUs = _lastClearUs = 0;
    }

    /// <summary>
    /// Takes the first template that fits well enough, so that a run of beats keeps to one. If none does, the beat
    /// starts a template, or in noise is left without.
    /// </summary>
    private Match Recognise(Peak peak, bool clear)
    {
        Match best = default;
        for (int rank = 0; rank < TemplateBank.Slots; rank++)
        {
            Template template = bank[rank];
            if (template.Id != 0)
            {
                Match match = peak.Match.TemplateId == template.Id ? peak.Match : bank.Fit(template, peak.Index);

                // Noise, and a beat that varies much by nature, each lower the bar.
                int allowance = Max(clear ? 0 : NoiseAllowance, Min(template.Misfit * MisfitAllowance, MostAllowance));
                if (match.Correlation >= _traits.SameCorrelation - allowance)
                {
                    return match;
                }

                best = match.Correlation > best.Correlation ? match : best;
            }
        }

        bool learnable = bank.IsLearning
            ? peak.Ratio >= _traits.PlainRatio
            : peak.Ratio >= _traits.ClearRatio - LearnMargin && !clutter.IsHigh;
        return learnable
            ? bank.Start(peak.Index, peak.Height)
            : new Match { Position = best.Correlation >= _traits.ChanceCorrelation ? best.Position : bank.Locate(peak.Index) };
    }

    private Look LookOf(Peak peak, Match match, bool clear)
    {
        Template? template = match.Template;
        if (template == null || !(bank.IsSinus(template) || template.OnTimeWeight > SettledWeight))
        {
            return clear ? Look.Different : Look.Unclear;
        }

        int heightOff = Abs(peak.Height - template.Height);
        if (peak.Ratio < _traits.ClearRatio - FaintMargin
            || clutter.Level >= UnclearClutter
            || (clutter.IsHigh && heightOff > ClutterHeight))
        {
            return Look.Unclear;
        }

        bool odd = Match.Perfect - match.Correlation > LeastOddMisfit + (OddMisfit * template.Misfit) || heightOff > OddHeight;
        return odd && clear ? Look.Odd : Look.Usual;
    }

    private void Learn(Template template, Match match, int height)
    {
        if (clutter.IsHigh)
        {
            template.Height += (height - template.Height) / 32;
            return;
        }

        // Two beats in a row at a new height mean that the gain has changed.
        bool jumped = Abs(height - template.Height) > 256 && Abs(height - _lastHeight) < 100;
        template.Height += (height - template.Height) / (jumped ? 1 : 4);
        template.Misfit += Clamp(Match.Perfect - match.Correlation - template.Misfit, -1, 1);
        bank.Absorb(template, match.Position);
    }

    /// <summary>Ectopic beats come early, so the shape that comes on time is the sinus one, even in bigeminy.</summary>
    private void Credit(Template? template, long timeUs, long intervalUs, bool clear)
    {
        // After a disturbance the electrodes may sit elsewhere, and the sinus beat look different.
        if (timeUs - _lastClearUs > LostUs)
        {
            bank.Loosen();
        }

        _lastClearUs = clear || template == bank.Dominant ? timeUs : _lastClearUs;
        if (!clutter.IsHigh || template == bank.Dominant || bank.IsLearning)
        {
            bank.Credit(template, onTime: intervalUs * 8 >= _lastIntervalUs * 7);
        }
    }
}
