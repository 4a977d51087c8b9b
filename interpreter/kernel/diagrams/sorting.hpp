// Sorts the interchangeable parts of a state. The plain twin is sorting.py, which gives the contract.
#pragma once

#include <stdexcept>
#include <tuple>

#include "diagrams/fields.hpp"
#include "diagrams/gates.hpp"

namespace lps::diagrams {

struct Family {
    std::vector<Field> fields;  // block by block
    std::size_t blocks, width;
    std::vector<Span> values;
};

struct Symmetry {
    std::vector<Family> families;
    int rounds = 1;
    std::vector<Field> holders;
    std::vector<std::vector<Field>> masks;
    i64 base = 0;
    std::vector<Span> alike;
};

// The scratch space of one thread.
class Sorter {
public:
    Sorter(const Symmetry& symmetry, int words) : symmetry_(symmetry), before_(words) {}

    // Sorts some keys that follow one another, and returns the steps that it took.
    i64 sort(u64* keys, int number) {
        steps_ = 0;
        for (int i = 0; i < number && !symmetry_.families.empty(); ++i) sort_one(keys + i * before_.size());
        return steps_;
    }

    // Calls take(value, times) for the values to try.
    template <class Take>
    void choices(const u64* key, Span span, i64 most, Take take) {
        find_mentions(key);
        std::sort(mentions_.begin(), mentions_.end(), [](auto& a, auto& b) { return a.value < b.value; });
        auto mention = mentions_.begin();
        const auto take_until = [&](i64 end) {
            if (end - span.low > most) throw std::overflow_error("a state has too many edges");
            for (; span.low < end; ++span.low) take(span.low, 1);
        };
        for (const Span run : symmetry_.alike) {
            take_until(run.low);
            i64 fresh = run.low, others = run.high - run.low + 1;
            for (; mention != mentions_.end() && mention->value <= run.high; ++mention) {
                if (mention->value < run.low) continue;
                take(mention->value, 1);
                fresh += fresh == mention->value;
                --others;
            }
            if (others) take(fresh, others);
            span.low = run.high + 1;
        }
        take_until(span.high + 1);
    }

private:
    struct Mention {
        i64 value, name;
        int times, first;  // of the holders
        u64 masks;
        const u64* block;
    };

    const Symmetry& symmetry_;
    std::vector<u64> before_, raws_;
    std::vector<Mention> mentions_;
    std::vector<Mention*> ranked_;
    std::vector<std::size_t> held_;  // for each holder, its mention
    i64 steps_ = 0;

    void sort_one(u64* key) {
        for (int round = 1; round < symmetry_.rounds; ++round) {
            std::copy_n(key, before_.size(), before_.begin());
            sort_once(key);
            if (std::equal(before_.begin(), before_.end(), key)) return;
        }
        sort_once(key);
    }

    void sort_once(u64* key) {
        for (const Family& family : symmetry_.families) {
            steps_ += 3 * i64(family.fields.size());
            if (!family.values.empty())
                rename(family, key);
            else if (family.width == 1)
                sort_fields(family.fields, key);
            else
                sort_blocks(family, key);
        }
    }

    // By insertion, since a layer disturbs few of them.
    static void sort_fields(const std::vector<Field>& fields, u64* key) {
        u64 least = fields[0].raw(key);
        for (std::size_t i = 1; i < fields.size(); ++i) {
            const u64 own = fields[i].raw(key);
            if (own <= least) {
                least = own;
                continue;
            }
            std::size_t place = i;
            for (u64 other; place && (other = fields[place - 1].raw(key)) < own; --place)
                fields[place].replace(key, other);
            fields[place].replace(key, own);
        }
    }

    void read_blocks(const Family& family, const u64* key) {
        raws_.resize(family.fields.size());
        for (std::size_t i = 0; i < raws_.size(); ++i) raws_[i] = family.fields[i].raw(key);
    }

    void sort_blocks(const Family& family, u64* key) {
        read_blocks(family, key);
        const std::size_t width = family.width;
        bool has_changed = false;
        for (std::size_t i = 1; i < family.blocks; ++i)
            for (u64* own = &raws_[i * width]; own != raws_.data(); own -= width) {
                if (!std::lexicographical_compare(own - width, own, own, own + width)) break;
                std::swap_ranges(own - width, own, own);
                has_changed = true;
            }
        for (std::size_t i = 0; has_changed && i < raws_.size(); ++i) family.fields[i].replace(key, raws_[i]);
    }

    std::size_t mention_of(i64 value) {
        for (std::size_t i = 0; i < mentions_.size(); ++i)
            if (mentions_[i].value == value) return i;
        mentions_.push_back({value, value, 0, 0, 0, nullptr});
        return mentions_.size() - 1;
    }

    void find_mentions(const u64* key) {
        mentions_.clear();
        const auto& masks = symmetry_.masks;
        for (std::size_t place = 0; !masks.empty() && place < masks[0].size(); ++place) {
            u64 members[kMaskBits], any = 0;
            for (const auto& mask : masks) any |= mask[place].raw(key);
            for (u64 rest = any; rest; rest &= rest - 1) members[__builtin_ctzll(rest)] = 0;
            for (std::size_t number = 0; number < masks.size(); ++number)
                for (u64 rest = masks[number][place].raw(key); rest; rest &= rest - 1)
                    members[__builtin_ctzll(rest)] |= u64(1) << (63 - number);
            for (; any; any &= any - 1) {
                const int bit = __builtin_ctzll(any);
                const i64 value = symmetry_.base + i64(place) * kMaskBits + bit;
                mentions_.push_back({value, value, 0, 0, members[bit], nullptr});
            }
        }
        held_.clear();
        for (const Field& holder : symmetry_.holders) {
            Mention& mention = mentions_[held_.emplace_back(mention_of(holder.of(key)))];
            if (!mention.times++) mention.first = 1 - int(held_.size());
        }
        steps_ += i64(mentions_.size() * (12 + 3 * masks.size()) + 8 * held_.size());
    }

    void rename(const Family& family, u64* key) {
        find_mentions(key);
        read_blocks(family, key);
        const std::size_t width = family.width;
        const u64* block = raws_.data();
        for (const Span run : family.values)
            for (i64 value = run.high; width && value >= run.low; --value, block += width)
                mentions_[mention_of(value)].block = block;
        ranked_.clear();
        for (const Span run : family.values)
            for (auto mention = mentions_.rbegin(); mention != mentions_.rend(); ++mention)
                if (run.holds(mention->value)) ranked_.push_back(&*mention);
        std::sort(ranked_.begin(), ranked_.end(), [width](const Mention* a, const Mention* b) {
            for (std::size_t i = 0; i < width; ++i)
                if (a->block[i] != b->block[i]) return a->block[i] > b->block[i];
            return std::tie(a->times, a->first, a->masks) > std::tie(b->times, b->first, b->masks);
        });
        std::size_t rank = 0;
        bool has_changed = false;
        for (const Span run : family.values)
            for (i64 value = run.high; value >= run.low && rank < ranked_.size(); --value, ++rank) {
                ranked_[rank]->name = value;
                has_changed |= ranked_[rank]->value != value;
                for (std::size_t i = 0; i < width; ++i)
                    family.fields[rank * width + i].replace(key, ranked_[rank]->block[i]);
            }
        if (has_changed) write_names(key);
    }

    void write_names(u64* key) const {
        for (std::size_t i = 0; i < held_.size(); ++i)
            symmetry_.holders[i].replace(key, u64(mentions_[held_[i]].name - symmetry_.holders[i].low));
        for (const auto& mask : symmetry_.masks)
            for (const Field& field : mask) field.replace(key, 0);
        for (const Mention& mention : mentions_) {
            const u64 place = u64(mention.name - symmetry_.base) / kMaskBits;
            const u64 bit = u64(mention.name - symmetry_.base) % kMaskBits;
            for (u64 rest = mention.masks; rest; rest &= rest - 1) {
                const unsigned at = unsigned(symmetry_.masks[63 - __builtin_ctzll(rest)][place].offset + bit);
                key[at / 64] |= u64(1) << at % 64;
            }
        }
    }
};

}  // namespace lps::diagrams
