// What only the simulator can stage: missing drivers, full memory, failed launches and two devices.
#include "sim/simulator.h"
#include "support.h"

namespace {

class Staged : public testing::Test {
  public:
    static void stage(const Settings &scene) {
        for (const char *name : {"ICX_SIM_FAULT", "ICX_SIM_DEVICES", "ICX_SIM_MEMORY"})
            unsetenv(name);
        for (const auto &[name, value] : scene)
            setenv(("ICX_SIM_" + name).c_str(), value.c_str(), 1);
        sim::reset();
    }
    void TearDown() override { stage({}); }

    // The backend that ran and its notes, or the failure.
    static std::string outcome(const Settings &settings) {
        const Options chosen = options(settings);
        std::string notes;
        icx_options_on_note(
            chosen.get(),
            [](void *all, const char *line) { *static_cast<std::string *>(all) += line; }, &notes);
        icx_base_result *result = nullptr;
        if (icx_base(&result, 1679616, chosen.get()) != ICX_OK)
            return std::string("failed: ") + icx_error();
        EXPECT_EQ(result->run->record, base_record(1679616, {{"backend", "cpu"}}));
        notes = result->run->backend + (": " + notes);
        icx_base_free(result);
        return notes;
    }
};

// CUB counts the devices once for the whole process, so its first sight must be of two.
class TwoDevicesFirst : public testing::Environment {
    void SetUp() override {
        Staged::stage({{"DEVICES", "2"}});
        base_record(2, {{"backend", "gpu"}});
        Staged::stage({});
    }
};
const auto *const two_devices_first = testing::AddGlobalTestEnvironment(new TwoDevicesFirst);

#define EXPECT_HAS(text, words) EXPECT_PRED_FORMAT2(testing::IsSubstring, words, text)

TEST_F(Staged, EachCauseIsNamedAndAutoFallsBack) {
    const std::map<Settings, std::string> causes = {
        {{{"FAULT", "no-driver"}}, "no NVIDIA driver"},
        {{{"FAULT", "old-driver"}}, "driver is too old"},
        {{{"FAULT", "no-image"}}, "no kernel image"},
        {{{"FAULT", "out-of-memory"}}, "out of memory"},
        {{{"MEMORY", "100"}}, "out of memory"},
        {{{"DEVICES", "0"}}, "no GPU was found"}};
    for (const auto &[scene, cause] : causes) {
        stage(scene);
        const std::string forced = outcome({{"backend", "gpu"}}), automatic = outcome({});
        EXPECT_HAS(forced, "failed: ");
        EXPECT_HAS(forced, cause);
        EXPECT_HAS(automatic, "cpu: ");
        EXPECT_HAS(automatic, cause);
    }
}

TEST_F(Staged, AnyFailedLaunchIsAnErrorAndNotACrash) {
    const Settings small = {{"backend", "gpu"}};
    const uint64_t before = sim::counts().launches;
    base_record(1296, small);
    const uint64_t launches = sim::counts().launches - before;
    for (uint64_t launch = 0; launch < launches; launch++) {
        stage({{"FAULT", "launch:" + std::to_string(launch)}});
        EXPECT_THROW(base_record(1296, small), std::runtime_error);
        EXPECT_TRUE(mentions("GPU 0: unspecified launch failure"));
    }
    stage({{"FAULT", "launch:2"}});
    EXPECT_THROW(table(0, 400000, small), std::runtime_error);
}

TEST_F(Staged, TwoDevicesShareTheWork) {
    stage({{"DEVICES", "2"}});
    EXPECT_HAS(outcome({}), "gpu: using the GPU");
    EXPECT_EQ(outcome({{"backend", "gpu"}, {"devices", "1"}}), "gpu: ");
    EXPECT_HAS(outcome({{"devices", "2"}}), "no device 2");
    EXPECT_EQ(table_record(0, 1000000, {{"backend", "gpu"}}),
              table_record(0, 1000000, {{"backend", "cpu"}}));
}

TEST_F(Staged, ASurvivorTakesOverFromAFailedDevice) {
    stage({{"DEVICES", "2"}, {"FAULT", "launch:5"}});
    EXPECT_HAS(outcome({{"backend", "gpu"}}), "the other devices took over");
    stage({{"DEVICES", "2"}, {"FAULT", "launch:2"}});
    EXPECT_EQ(table_record(0, 1000000, {{"backend", "gpu"}}),
              table_record(0, 1000000, {{"backend", "cpu"}}));
}

TEST_F(Staged, TheLastDeviceFailingKeepsFinishedWork) {
    const Scratch folder;
    stage({{"FAULT", "launch:300"}});
    EXPECT_HAS(outcome({{"backend", "gpu"}, {"memory", "1K"}, {"checkpoint", folder.path("run")}}),
               "failed: GPU 0");
    EXPECT_HAS(outcome({{"backend", "cpu"}, {"checkpoint", folder.path("run")}}), "cpu: resuming");
}

} // namespace
