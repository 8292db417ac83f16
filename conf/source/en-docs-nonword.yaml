# is mined together with the other set of en-docs
includes: [en-docs]
