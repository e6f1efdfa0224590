using System.Text;

namespace HrvEdge.Formats.Waveforms;

/// <summary>What a label says that a channel or column holds.</summary>
internal enum ChannelContent
{
    Unknown,
    Ecg,
    Ppg,
    HeartRate,

    /// <summary>Something that is known not to be an ECG or PPG.</summary>
    Other,
}

/// <summary>Reads the labels that devices and people give to channels.</summary>
internal static class ChannelNames
{
    // Lists of words, each between spaces: a search of them needs no table to be built at start-up.
    private const string HeartRate = " hr bpm heartrate pulserate rate pr ";
    private const string Ecg = " ecg ekg electrocardiogram mlii mli mliii mcl avr avl avf ";
    private const string Leads = " i ii iii v ml cm cs cc mv ";
    private const string Ppg = " ppg pleth plethysmogram photoplethysmogram bvp pulse ir infrared red green ";
    private const string Intervals = " rr rri rrs ibi ibis nn nni pp ppi interval intervals intervall intervalo ";
    private const string NotBeatIntervals = " breathing resp rpm bpm brpm sampling sample error mean sd ";
    private const string Derived =
        " status quality peak peaks marker markers event events annotations flag off ambient ";

    private const string Other =
        " acc accel accelerometer xyz gyr gyro gyroscope mag eeg emg eog eda gsr resp "
        + "respiration pzt rip temp temperature tmp abp art pap cvp icp bp co spo sao "
        + "label lo hrv breathing mg dps battery lux ";

    public static ChannelContent ContentOf(string label)
    {
        string[] words = Words(label);

        // Leads are in capitals, unlike an index i; and I1 is a digital input.
        string name = WithoutUnit(label);
        string[] bare = Words(name);
        bool isLead = bare is ["lead", _] ? AnyIn(bare, Leads)
            : bare is [_] && AnyIn(bare, Leads) && char.IsUpper(name[0]) && name is not ['I', >= '0' and <= '9'];
        return AnyIn(words, HeartRate) && !AnyIn(words, " variability sample sampling ") ? ChannelContent.HeartRate
            : AnyIn(words, Derived) || NamesIntervals(words) ? ChannelContent.Other
            : AnyIn(words, Ecg) || isLead || Mentions(label, "ecg") ? ChannelContent.Ecg
            : AnyIn(words, Ppg) || Mentions(label, "ppg") ? ChannelContent.Ppg
            : AnyIn(words, Other) ? ChannelContent.Other
            : ChannelContent.Unknown;
    }

    public static bool NamesIntervals(string[] words) =>
        (AnyIn(words, Intervals) || words is ["r", "r", ..]) && !AnyIn(words, NotBeatIntervals);

    /// <summary>Whether a user means this label, in any letter case and with or without its unit.</summary>
    public static bool IsCalled(string label, string wanted) =>
        label.Equals(wanted, StringComparison.OrdinalIgnoreCase)
        || WithoutUnit(label).Equals(wanted, StringComparison.OrdinalIgnoreCase);

    public static string WithoutUnit(string label) => label.Split('[', '(')[0].Trim();

    /// <summary>The runs of letters in a label, in lower case; <c>rawIr2</c> has two.</summary>
    public static string[] Words(string label)
    {
        var spaced = new StringBuilder();
        for (int i = 0; i < label.Length; i++)
        {
            // One small letter before a capital is a prefix, as in mV and aVR.
            bool startsWord =
                i >= 2 && char.IsUpper(label[i]) && char.IsLower(label[i - 1]) && char.IsLower(label[i - 2]);
            spaced
                .Append(startsWord ? " " : "")
                .Append(char.IsLetter(label[i]) ? char.ToLowerInvariant(label[i]) : ' ');
        }

        return spaced.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>Whether any of the words is in a list that has a space on both sides of each entry.</summary>
    public static bool AnyIn(string[] words, string list) =>
        Array.Exists(words, word => list.Contains($" {word} ", StringComparison.Ordinal));

    /// <summary>The volts in a unit such as mV, or null if it is no voltage.</summary>
    public static double? VoltsIn(string unit) => unit.Trim().ToLowerInvariant() switch
    {
        "v" or "volt" or "volts" => 1,
        "mv" or "millivolts" => 1e-3,
        "uv" or "µv" or "μv" or "мкв" or "microvolts" => 1e-6,
        "nv" => 1e-9,
        _ => null,
    };

    private static bool Mentions(string label, string word) => label.Contains(word, StringComparison.OrdinalIgnoreCase);
}
