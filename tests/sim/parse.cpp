#include "ptx.h"
#include "simulator.h"

#include <algorithm>
#include <map>
#include <set>

namespace sim {
namespace {

using Words = std::vector<std::string>;

Words split(const std::string &text, const char *separators) {
    Words words;
    for (size_t end = 0, start = 0;
         (start = text.find_first_not_of(separators, end)) != std::string::npos;) {
        end = text.find_first_of(separators, start);
        words.push_back(text.substr(start, end - start));
    }
    return words;
}

// At the commas outside braces.
Words split_operands(const std::string &text) {
    Words operands(1);
    bool in_braces = false;
    for (char symbol : text) {
        in_braces = symbol == '{' || (in_braces && symbol != '}');
        if (symbol == ',' && !in_braces)
            operands.emplace_back();
        else if (!std::isspace(symbol))
            operands.back() += symbol;
    }
    if (operands.back().empty()) operands.pop_back();
    return operands;
}

std::string without_comments(const std::string &text) {
    std::string kept;
    for (const std::string &line : split(text, "\n"))
        if (line.find("\t.loc\t") != 0) kept += line.substr(0, line.find("//")) + " ";
    return kept;
}

bool read_type(Type &type, const std::string &word) {
    static const std::set<std::string> widths = {"8", "16", "32", "64"};
    const bool is_integer = word.find_first_of("bus") == 0 && widths.count(word.substr(1));
    if (is_integer) type = {static_cast<unsigned>(std::stoul(word.substr(1))), word[0] == 's'};
    if (word == "pred") type = {1, false};
    return is_integer || word == "pred";
}

class Parser {
  public:
    Kernel parse(const std::string &module, const std::string &name) {
        kernel_.name = name;
        kernel_.registers.resize(kSpecials);
        const size_t entry = module.find(".entry " + name + "(");
        if (entry == std::string::npos) stop("no PTX for the kernel " + name);
        const size_t open = module.find('(', entry), close = module.find(')', open);
        const size_t start = module.find('{', close);
        size_t end = start + 1;
        for (int depth = 1; depth > 0; end++)
            depth += (module.at(end) == '{') - (module.at(end) == '}');
        for (const std::string &parameter : split(module.substr(open + 1, close - open - 1), ","))
            if (parameter.find(".param") != std::string::npos) declare(parameter);
        const size_t bound = module.find(".maxntid", close);
        if (bound < start) kernel_.max_threads = std::stoul(module.substr(bound + 8, 8));

        const std::string body = without_comments(module.substr(start, end - start));
        Words statements = split(body, ";");
        for (std::string &statement : statements) take_prefixes(statement);
        declare_module_shared(module, body);
        for (const std::string &statement : statements)
            if (!statement.empty()) kernel_.code.push_back(decode(statement));
        kernel_.code.push_back(decode("ret"));
        return kernel_;
    }

  private:
    Kernel kernel_;
    size_t statement_count_ = 0;
    std::map<std::string, size_t> labels_, addresses_;
    std::set<std::string> declared_;
    std::map<std::string, int> registers_ = {
        {"_", kSink},          {"%tid.x", kThread},    {"%laneid", kLane}, {"%ctaid.x", kBlock},
        {"%ntid.x", kThreads}, {"%nctaid.x", kBlocks}, {"%tid.y", kZero},  {"%tid.z", kZero}};

    void declare(const std::string &declaration) {
        const Words words = split(declaration, " \t\n[];");
        size_t align = 0, size = 1;
        std::string name;
        for (size_t i = 0; i < words.size(); i++) {
            Type type;
            if (words[i] == ".align")
                align = std::stoul(words[++i]);
            else if (words[i][0] == '.' && read_type(type, words[i].substr(1)))
                size = type.bits / 8;
            else if (std::isdigit(words[i][0]))
                size *= std::stoul(words[i]);
            else if (words[i][0] != '.')
                name = words[i];
        }
        align = align ? align : size;
        size_t &used = words[0] == ".param"   ? kernel_.parameter_bytes
                       : words[0] == ".local" ? kernel_.local_bytes
                                              : kernel_.shared_bytes;
        used = addresses_[name] = (used + align - 1) / align * align;
        if (words[0] == ".param") kernel_.parameters.emplace_back(used, size);
        if (words[0] != ".extern") used += size;
    }

    // Dynamic shared memory, which is declared extern, lies after all the rest.
    void declare_module_shared(const std::string &module, const std::string &body) {
        const Words lines = split(module, "\n");
        for (const char *start : {".shared ", ".extern .shared "})
            for (const std::string &line : lines) {
                if (line.rfind(start, 0) != 0) continue;
                const size_t at = line.rfind(' ') + 1;
                const std::string name = line.substr(at, line.find_first_of("[;") - at);
                if (!addresses_.count(name) && body.find(name) != std::string::npos) declare(line);
            }
    }

    // Leaves the instruction, or nothing: takes scope braces, labels and declarations.
    void take_prefixes(std::string &statement) {
        for (;;) {
            statement.erase(0, statement.find_first_not_of(" \t{}"));
            const size_t end = statement.find_first_of(" \t:");
            if (end == std::string::npos || statement[end] != ':' || statement[end + 1] == ':')
                break;
            labels_[statement.substr(0, end)] = statement_count_;
            statement.erase(0, end + 1);
        }
        if (statement.empty()) return;
        if (statement[0] != '.') return void(statement_count_++);
        const Words words = split(statement, " \t,");
        if (words[0] == ".reg")
            for (const std::string &name : words) declared_.insert(name.substr(0, name.find('<')));
        else if (words[0] == ".shared" || words[0] == ".local")
            declare(statement);
        else if (words[0] != ".pragma")
            stop("unknown directive: " + statement);
        statement.clear();
    }

    int register_for(const std::string &name) {
        const auto known = registers_.find(name);
        if (known != registers_.end()) return known->second;
        uint64_t value = 0;
        if (std::isdigit(name[0]) || name[0] == '-')
            value = std::stoull(name, nullptr, 0);
        else if (addresses_.count(name))
            value = addresses_[name];
        else if (name == "%ntid.y" || name == "%ntid.z")
            value = 1;
        else if (declared_.count(name) ||
                 declared_.count(name.substr(0, name.find_last_not_of("0123456789") + 1)))
            value = 0xdeadbeefdeadbeef;
        else
            stop("unknown operand " + name + " in " + kernel_.name);
        kernel_.registers.push_back(value);
        return registers_[name] = static_cast<int>(kernel_.registers.size() - 1);
    }

    // Returns the opcode without the modifiers that it understood.
    static std::string take_modifiers(Instruction &in, const std::string &opcode) {
        static const std::map<std::string, Space> spaces = {{"global", Space::kGlobal},
                                                            {"shared", Space::kShared},
                                                            {"local", Space::kLocal},
                                                            {"param", Space::kParam}};
        static const std::set<std::string> no_effect = {"v2", "v4", "nc", "uni"};
        std::string rest;
        bool typed = false;
        for (const std::string &word : split(opcode, ".")) {
            if (read_type(in.source_type, word)) {
                if (!typed) in.type = in.source_type;
                typed = true;
            } else if (spaces.count(word)) {
                in.space = spaces.at(word);
            } else if (word == "volatile") {
                in.is_volatile = true;
            } else if (!no_effect.count(word)) {
                rest += (rest.empty() ? "" : ".") + word;
            }
        }
        return rest;
    }

    void take_operands(Instruction &in, const Words &operands, bool has_output) {
        for (size_t i = 0; i < operands.size(); i++) {
            const Words parts = split(operands[i], "{}[],|+");
            if (operands[i][0] == '[') {
                in.address = register_for(parts[0]);
                in.offset = parts.size() > 1 ? std::stoll(parts[1]) : 0;
                continue;
            }
            for (const std::string &part : parts)
                (i == 0 && has_output ? in.outputs : in.inputs).push_back(register_for(part));
        }
    }

    Instruction decode(std::string statement) {
        Instruction in;
        in.text = statement;
        const auto take_word = [&] {
            std::string word = split(statement, " \t{")[0];
            statement.erase(0, statement.find(word) + word.size());
            return word;
        };
        if (statement[0] == '@') {
            in.guard_negated = statement[1] == '!';
            in.guard = register_for(take_word().substr(in.guard_negated ? 2 : 1));
        }
        std::string opcode = take_modifiers(in, take_word());
        const Words operands = split_operands(statement);
        if (opcode == "bra" || opcode == "ret" || opcode == "exit") {
            in.flow = opcode == "bra" ? Flow::kBranch : Flow::kExit;
            if (opcode == "bra") in.target = labels_.at(operands[0]);
            return in;
        }
        if (opcode == "mov" && in.text.find('{') != std::string::npos)
            opcode = operands[0][0] == '{' ? "unpack" : "pack";
        in.run = find_arithmetic(opcode) ? find_arithmetic(opcode) : find_access(opcode);
        if (opcode == "bar.sync" || opcode == "bar.red.or")
            in.flow = Flow::kBarrier;
        else if (!in.run)
            stop("unknown instruction: " + in.text);
        if (opcode.rfind("shfl", 0) == 0) in.flow = Flow::kShuffle;
        take_operands(in, operands, opcode != "bar.sync");
        if (in.flow == Flow::kBarrier && in.inputs.size() != in.outputs.size() + 1)
            stop("unknown instruction: " + in.text);
        return in;
    }
};

} // namespace

Kernel parse_kernel(const std::string &module, const std::string &name) {
    return Parser().parse(module, name);
}

} // namespace sim
