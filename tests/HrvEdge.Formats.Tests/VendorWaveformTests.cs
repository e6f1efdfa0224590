using HrvEdge.Analysis;

namespace HrvEdge.Formats.Tests;

public sealed class VendorWaveformTests
{
    // The BITalino data sheet's formula, by which 700 is 0.5508 mV.
    private static readonly double[] Bitalino = Array.ConvertAll(Made.Ecg, raw =>
        ((raw / 1024.0) - 0.5) * 3.3 * 1000 / 1100);

    [Fact]
    public void OpenSignals_text_gives_its_ecg_in_millivolts()
    {
        Opened read = Opened.FromLines(Made.OpenSignals());

        Assert.Equal(("A2", 250), (read.Summary.Channel, read.Summary.RateHz));
        Assert.Equal(Bitalino, read.Values, Close);
        Assert.Equal(new DateTime(2024, 3, 6, 8, 5, 6, 500), read.StartTime);
    }

    [Fact]
    public void Sequence_numbers_show_lost_frames_across_their_wrap()
    {
        int[] lost = [318, 319, 320, 321, 900];

        Assert.Equal(lost, Opened.FromLines(Made.OpenSignals(i => !lost.Contains(i))).GapsAt);
        Assert.Equal(lost, Opened.FromBytes(Made.Hdf5(i => !lost.Contains(i))).GapsAt);
    }

    [Fact]
    public void OpenSignals_hdf5_gives_its_ecg_in_millivolts() =>
        Assert.Equal(Bitalino, Opened.FromBytes(Made.Hdf5()).Values, Close);

    [Fact]
    public void Devices_stand_in_the_order_of_their_position_and_converted_values_are_millivolts()
    {
        const string Header = """
            # {"B": {"position": 1, "sampling rate": 250, "sensor": ["ECG"], "column": ["nSeq", "DI", "CH1"]},
             "A": {"position": 0, "sampling rate": 250, "sensor": ["EDA"], "column": ["nSeq", "DI", "CH1"]}}
            """;

        Opened read = Opened.FromLines([
            Header.Replace("\n", ""),
            "# EndOfHeader",
            .. Made.Rows((i, v) => $"{i}\t0\t7.5\t{i}\t0\t{v / 1000.0}"),
        ]);

        Assert.Equal(Made.Ecg.Select(v => v / 1000.0), read.Values, Close);
    }

    [Theory]
    [InlineData("{0}\t1\t0\t")]
    [InlineData("{0}\t")]
    [InlineData("")]
    public void BioPlux_channels_are_the_last_columns(string before)
    {
        Opened read = Opened.FromLines(
            [
                "# bioPlux Text File Format",
                "# SamplingFrequency: 250",
                "# SampledChannels: 1 4",
                "# SamplingResolution: 12",
                "# EndOfHeader",
                .. Made.Rows((i, v) => string.Format(null, before, i % 128) + $"{Made.Ppg[i]}\t{v}"),
            ],
            Opened.Ecg with
            {
                Channel = "CH4",
            });

        Assert.Equal(Made.Ecg.Select(raw => ((raw / 4096.0) - 0.5) * 3000 / 1019), read.Values, Close);
    }

    [Theory]
    [InlineData("Sample Rate,512.5 hertz", "Unit,µV", '.')]
    [InlineData("Messrate,\"512,5 Hertz\"", "Einheit,µV", ',')]
    [InlineData("Частота,\"512,5 герц\"", "Единица,мкВ", ',')]
    public void Apple_Watch_files_read_in_any_language(string rate, string unit, char mark)
    {
        Opened read = Opened.FromLines([
            "Name,A",
            "Device,\"Watch5,1\"",
            rate,
            "",
            "Lead,Lead I",
            unit,
            "",
            .. Made.Rows((_, v) => $"{v - 500}{mark}125"),
        ]);

        Assert.Equal(("ecg", 512.5), (read.Summary.Signal, read.Summary.RateHz));
        Assert.Equal(Made.Ecg.Select(v => (v - 500 + (v < 500 ? -0.125 : 0.125)) / 1000), read.Values, Close);
    }

    [Fact]
    public void BITalino_s_first_software_names_its_columns_by_sensor()
    {
        Opened read = Opened.FromLines([
            "# JSON Text File Format",
            """# {"SamplingResolution": "10", "SampledChannels": [1, 3], "SamplingFrequency": "250", """
                + """ "ColumnLabels": ["SeqN", "Digital0", "EMG", "ECG"], "StartDateTime": "2015-02-12 19:37:46"}""",
            "# EndOfHeader",
            .. Made.Rows((i, v) => $"{i % 16}\t1\t467\t{v}\t").Where((_, i) => i != 100),
        ]);

        Assert.Equal(("ECG", 250), (read.Summary.Channel, read.Summary.RateHz));
        Assert.Equal([100], read.GapsAt);
        Assert.Equal(((Made.Ecg[0] / 1024.0) - 0.5) * 3, read.Values[0], 1e-9);
    }

    [Fact]
    public void Rows_that_do_not_fit_an_OpenSignals_header_are_reported() =>
        Assert.Contains(
            "names 7 columns, but its rows have 8",
            Opened.FromLines(Made.OpenSignals().Select(line => line[0] == '#' ? line : $"0\t{line}")).Notes);

    [Fact]
    public void Empatica_s_two_first_lines_are_no_samples()
    {
        Opened read = Opened.FromLines(["1560279825.00", "64.000000", .. Made.Ppg.Select(v => $"{v}.00")]);

        Assert.Equal(("ppg", 64, Made.Ppg.Length), (read.Summary.Signal, read.Summary.RateHz, read.Summary.Count));
        Assert.Contains(
            "BVP.csv",
            Assert.Throws<HrvEdgeException>(() => Opened.FromText("1560279825.00\n1.000000\n70.00\n71.00\n")).Message);
    }

    [Theory]
    [InlineData("timestamp [ms];ecg [uV]", "ecg", "ecg [uV]")]
    [InlineData("ambient;channel 0", "ppg", "channel 0")]
    public void Polar_Sensor_Logger_is_timed_by_the_sensor(string columns, string signal, string channel)
    {
        Opened read = Opened.FromLines(
            Made.Rows(
                    (i, v) =>
                        $"2022-04-25T11:39:{i / 73 * 73 / 130.0:00.000};{704_201_975_160_879_838 + (i * 7_692_308L)};"
                        + $"{(signal == "ecg" ? i * 7.692308 : v % 7)};{v};")
                .Prepend($"Phone timestamp;sensor timestamp [ns];{columns}"));

        Assert.Equal((signal, channel, 130), (read.Summary.Signal, read.Summary.Channel, read.Summary.RateHz));
    }

    [Theory]
    [InlineData("EDF+C", 2)]
    [InlineData("BDF+C", 3)]
    public void Edf_signals_have_their_own_rates(string variant, int bytes)
    {
        Opened read = Opened.FromBytes(Made.Edf(variant, bytes, 0, 1, 2, 3, 4, 5));

        Assert.Equal(("ECG II", 250, variant[..4]), (read.Summary.Channel, read.Summary.RateHz, read.Summary.Format));
        Assert.Equal(Made.Ecg.Select(v => v - 512.0), read.Values, Close);
    }

    [Fact]
    public void Time_between_edf_records_is_a_gap() =>
        Assert.Equal(Enumerable.Range(500, 625), Opened.FromBytes(Made.Edf("EDF+D", 2, 0.5, 1.5, 5, 6)).GapsAt);

    [Fact]
    public void A_cut_edf_file_gives_its_whole_records()
    {
        Opened read = Opened.FromBytes(Made.Edf("EDF+C", 2, 0, 1, 2, 3)[..^100]);

        Assert.Equal(750, read.Summary.Count);
        Assert.Contains("3 of 4 records", read.Notes);
    }

    [Fact]
    public void A_pulse_rate_channel_is_no_ppg() =>
        Assert.Contains("heart rate", Assert.Throws<HrvEdgeException>(
            () => Opened.FromBytes(Made.Edf("EDF+C", 2, 0, 1), new InputOptions { Signal = InputSignal.Ppg })).Message);

    [Fact]
    public void A_file_with_no_cardiac_channel_lists_what_it_has() =>
        Assert.Contains(
            "1 'sine 5Hz'",
            Assert.Throws<UsageException>(() => Opened.From(TestData.PathOf("files/edf/no_ecg.bdf"))).Message);

    [Fact]
    public void One_real_recording_reads_the_same_as_text_and_hdf5() =>
        Assert.Equal(
            Opened.From(TestData.PathOf("files/opensignals/supine.txt")).Values,
            Opened.From(TestData.PathOf("files/opensignals/supine.h5")).Values);

    private static bool Close(double a, double b) => Math.Abs(a - b) < 1e-9;
}
